import type { ReactNode } from "react";
import { formatDuration } from "@/lib/core/format";
import { formatTime } from "@/lib/core/format-time";
import { elapsedMs } from "@/lib/core/time";

interface CountdownProps {
  label: string;
  at: Date;
  now: Date;
  className: string;
}

/** For a headline's corner. It moves on when the page refreshes. */
export function Countdown({ label, at, now, className }: CountdownProps): ReactNode {
  return (
    <p className={`${className} text-right`}>
      <span className="block text-xs font-semibold tracking-wider uppercase">{label}</span>
      <time
        dateTime={at.toISOString()}
        title={formatTime(at, "full")}
        className="block text-lg leading-tight font-bold tabular-nums sm:text-xl"
      >
        {formatDuration(elapsedMs(now, at))}
      </time>
    </p>
  );
}

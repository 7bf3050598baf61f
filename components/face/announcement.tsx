import type { ReactNode } from "react";
import { count } from "@/lib/core/format";
import { formatDay } from "@/lib/core/format-time";
import type { Announcement as Item } from "@/lib/site/face/announcements";
import { Markdown } from "./markdown";

/** A whole UTC day, which no time zone should move. */
export function Day({ day }: { day: string }): ReactNode {
  return <time dateTime={day}>{formatDay(new Date(day))}</time>;
}

/** For the home page: the newest, as one line until it is opened. */
export function Announcement({ current }: { current: Item[] }): ReactNode {
  const [newest] = current;
  if (!newest) return null;
  return (
    <details className="group rounded-xl bg-accent-soft text-sm">
      <summary className="flex min-h-9 items-center gap-2 px-4 text-accent">
        <h2
          dir="auto"
          className="min-w-0 grow font-semibold not-group-open:truncate group-open:py-2"
        >
          {newest.title}
        </h2>
        <span aria-hidden className="shrink-0 text-xs underline">
          <span className="group-open:hidden">Read</span>
          <span className="not-group-open:hidden">Close</span>
        </span>
      </summary>
      <div className="space-y-2 px-4 pb-3">
        {newest.text && <Markdown text={newest.text} />}
        <p className="flex flex-wrap gap-x-4 text-xs text-muted">
          <Day day={newest.startsOn} />
          {current.length > 1 && (
            <a href="/announcements" className="link">
              {count(current.length - 1, "more announcement")}
            </a>
          )}
        </p>
      </div>
    </details>
  );
}

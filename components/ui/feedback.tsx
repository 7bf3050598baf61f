import clsx from "clsx";
import type { ReactNode } from "react";

export type Tone = "neutral" | "info" | "good" | "warn" | "bad";

const TONES: Record<Tone, string> = {
  neutral: "bg-sunken text-muted",
  info: "bg-accent-soft text-accent",
  good: "bg-good-soft text-good",
  warn: "bg-warn-soft text-warn",
  bad: "bg-bad-soft text-bad",
};

export function Tag({ tone, children }: { tone?: Tone; children: ReactNode }): ReactNode {
  return <span className={clsx("tag", tone && TONES[tone])}>{children}</span>;
}

export function Notice({
  tone = "info",
  role,
  children,
}: {
  tone?: Tone;
  role?: "alert" | "status";
  children: ReactNode;
}): ReactNode {
  return (
    <div
      role={role}
      className={clsx("rounded-xl px-4 py-3 text-sm whitespace-pre-line", TONES[tone])}
    >
      {children}
    </div>
  );
}

/** Before anyone has scored, everyone is first and nobody has a medal. */
export function Rank({ rank, scored }: { rank: number; scored: boolean }): ReactNode {
  return (
    <span className="rank" data-medal={scored && rank <= 3 ? rank : undefined}>
      {rank}
    </span>
  );
}

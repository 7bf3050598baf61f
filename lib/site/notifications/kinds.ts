export type Hook = "public" | "admin";

export const NOTICE_KINDS = {
  opened: { hook: "public", label: "Month opened" },
  daily: { hook: "public", label: "Daily standings" },
  lead: { hook: "public", label: "Lead change" },
  result: { hook: "public", label: "Final result" },
  idle: { hook: "public", label: "Participant idle for 24 hours" },
  request: { hook: "admin", label: "New request or application" },
  hold: { hook: "admin", label: "Points that need a decision" },
  upstream: { hook: "admin", label: "Folding@home is failing, or the clock is wrong" },
  rig: { hook: "admin", label: "Rig warnings" },
} as const;

export type NoticeKind = keyof typeof NOTICE_KINDS;

export interface Notice {
  /** Unique within its kind: the outbox takes each only once. */
  subject: string;
  /** When it became true. Old news is not sent. */
  at: Date;
  /** Discord Markdown, with everything that people wrote escaped. */
  content: string;
}

export type Hook = "public" | "admin";

export const NOTICE_KINDS = {
  opened: { hook: "public", page: "/", label: "Month opened" },
  daily: { hook: "public", page: "/", label: "Daily standings" },
  lead: { hook: "public", page: "/", label: "Lead change" },
  highlights: {
    hook: "public",
    page: "/feed",
    label: "Yesterday’s overtakes, best days, milestones and streaks",
  },
  result: { hook: "public", page: "/", label: "Final result" },
  idle: { hook: "public", page: "/", label: "Participant idle for 24 hours" },
  events: {
    hook: "public",
    page: "/events",
    label: "Events: start, daily standings, news, result and prize draw",
  },
  request: { hook: "admin", page: "/admin/inbox", label: "New request or application" },
  hold: { hook: "admin", page: "/admin/inbox", label: "Points that need a decision" },
  upstream: {
    hook: "admin",
    page: "/admin",
    label: "Folding@home is failing, or the clock is wrong",
  },
  rig: { hook: "admin", page: "/admin/inbox", label: "Rig warnings" },
} as const;

export type NoticeKind = keyof typeof NOTICE_KINDS;

export interface Notice {
  /** Unique within its kind: the outbox takes each only once. */
  subject: string;
  /** When it became true. Old news is not sent. */
  at: Date;
  /** Discord Markdown, with everything that people wrote escaped. */
  content: string;
  /** What it links to, if not the page of its kind. */
  path?: string;
}

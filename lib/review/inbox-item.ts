export const INBOX_KINDS = [
  "hold",
  "drop",
  "surge",
  "backlog",
  "return",
  "request",
  "application",
  "failing",
  "no-passkey",
  "over-performing",
  "rig",
  "unlisted",
  "clock",
  "discord",
  "claim",
  "source",
] as const;

/** Whatever is in the inbox, in one shape. */
export interface InboxItem {
  /** Such as "question-7" or "request-3". */
  id: string;
  kind: (typeof INBOX_KINDS)[number];
  participantId: number | null;
  /** For an item about an event. */
  eventId?: number;
  entrantId?: number;
  summary: string;
  /** The safest first. */
  actions: string[];
  since: Date | null;
}

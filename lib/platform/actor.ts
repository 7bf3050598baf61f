/** Who is acting. Entry points establish it; the audit trail records it. */
export type Actor =
  | { role: "admin" | "read-only"; name: string; accountId: number }
  | { role: "participant"; name: string; participantId: number }
  | { role: "applicant"; name: string; requestId: number }
  | { role: "visitor" | "system"; name: string };

export const VISITOR: Actor = { role: "visitor", name: "visitor" };
export const SCHEDULER: Actor = { role: "system", name: "scheduler" };
export const COMMAND_LINE: Actor = { role: "system", name: "command line" };

/** How the audit trail names an actor. The role keeps a participant from posing as an admin. */
export function describeActor(actor: Actor): string {
  return actor.role === "visitor" ? actor.name : `${actor.name} (${actor.role})`;
}

import { and, eq, inArray, isNotNull, lt, not, or } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { requests } from "@/db/schema/requests";
import { parseInput, Refusal } from "@/lib/core/refusal";
import { DAY_MS, shift } from "@/lib/core/time";
import { checkCredentials, readStartingTotals } from "@/lib/league/participants/credentials";
import { participantSchema } from "@/lib/league/participants/schema";
import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { countAttempt } from "@/lib/platform/rate-limit";
import { personIsWaiting } from "@/lib/sources/patience";
import type { Totals } from "@/lib/scoring/totals";
import { isPending, listRequests, type LeagueRequest } from "./store";

/** How long after an application closes its contact and message are kept, and its applicant can sign in. */
export const APPLICANT_RETENTION_DAYS = 60;

export type ApplicantNotes = Pick<typeof requests.$inferSelect, "contact" | "message">;

/** Says whether a name + passkey could join, and stores nothing. */
export async function checkNewcomer(app: App, client: string, rawInput: unknown): Promise<Totals> {
  const schema = participantSchema.pick({ foldingName: true, passkey: true });
  const credentials = parseInput(schema, rawInput);
  await countAttempt(app, "passkey check", client);
  await checkCredentials(app, app.db, credentials);
  const { points, units } = await readStartingTotals(app, credentials, personIsWaiting());
  return { points, units };
}

/** The newest application of a name + passkey: by its digest while it waits, and then by its hash. */
export async function findApplication(
  db: Queryable,
  digest: string,
  hash: string,
): Promise<LeagueRequest | undefined> {
  const isTheirs = or(eq(requests.digest, digest), eq(requests.applicantHash, hash));
  return (await listRequests(db, and(eq(requests.kind, "application"), isTheirs), 1))[0];
}

/** The only way to an applicant's contact and message. */
export async function readApplicantNotes(
  db: Queryable,
  actor: Actor,
  ids: number[],
): Promise<Map<number, ApplicantNotes>> {
  if (actor.role !== "admin" && actor.role !== "read-only")
    throw new Refusal("FORBIDDEN", "Sign in to the admin pages to read that.");
  const rows = await db
    .select({ id: requests.id, contact: requests.contact, message: requests.message })
    .from(requests)
    .where(inArray(requests.id, ids));
  return new Map(rows.map(({ id, ...notes }) => [id, notes]));
}

export async function forgetOldApplicants(db: Queryable, now: Date): Promise<void> {
  const { contact, message, applicantHash, updatedAt } = requests;
  await db
    .update(requests)
    .set({ contact: null, message: null, applicantHash: null })
    .where(
      and(
        not(isPending),
        lt(updatedAt, shift(now, -APPLICANT_RETENTION_DAYS * DAY_MS)),
        or(isNotNull(contact), isNotNull(message), isNotNull(applicantHash)),
      ),
    );
}

import { and, desc, eq, inArray, ne, not, type SQL } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { requestReadings, requests } from "@/db/schema/requests";
import { found, Refusal } from "@/lib/core/refusal";
import { sha256 } from "@/lib/core/hash";
import { nameAll } from "@/lib/league/participants/roster";
import type { App } from "@/lib/platform/app";
import type { Write } from "@/lib/platform/write";
import type { Credentials } from "@/lib/sources/types";
import type { Profile, RequestField } from "./profile";

type Row = typeof requests.$inferSelect;

/** Holds nothing secret, nor an applicant's contact and message. */
export interface LeagueRequest extends Pick<
  Row,
  | "id"
  | "kind"
  | "participantId"
  | "state"
  | "immediate"
  | "applyAt"
  | "reason"
  | "createdAt"
  | "updatedAt"
> {
  before: Profile | null;
  after: Profile;
  fields: RequestField[];
}

export type RequestState = Row["state"];

export const isPending = inArray(requests.state, ["open", "deferred"]);

/** Approved for a month that has now begun. */
export function isDue(
  request: LeagueRequest,
  now: Date,
): request is LeagueRequest & { applyAt: Date } {
  return request.state === "deferred" && request.applyAt !== null && request.applyAt <= now;
}

/** Newest first. */
export async function listRequests(
  db: Queryable,
  filter?: SQL,
  limit = 100_000,
  offset = 0,
): Promise<LeagueRequest[]> {
  const rows = await db
    .select()
    .from(requests)
    .where(filter)
    .orderBy(desc(requests.id))
    .limit(limit)
    .offset(offset);
  return rows.map(
    ({
      sealedPasskeyBefore,
      sealedPasskeyAfter,
      digest,
      applicantHash,
      contact,
      message,
      ...request
    }) => request as LeagueRequest,
  );
}

export async function countRequests(db: Queryable): Promise<number> {
  return db.$count(requests);
}

export async function findRequest(db: Queryable, id: number): Promise<LeagueRequest | undefined> {
  return (await listRequests(db, eq(requests.id, id)))[0];
}

export function listPendingRequests(db: Queryable): Promise<LeagueRequest[]> {
  return listRequests(db, isPending);
}

export function listRecentlyClosed(db: Queryable): Promise<LeagueRequest[]> {
  return listRequests(db, not(isPending), 10);
}

export function listRequestsOf(db: Queryable, participantId: number): Promise<LeagueRequest[]> {
  return listRequests(
    db,
    and(eq(requests.participantId, participantId), ne(requests.kind, "application")),
    20,
  );
}

export async function pendingRequest(db: Queryable, id: number): Promise<LeagueRequest> {
  const request = found(await findRequest(db, id), "request");
  if (request.state === "open" || request.state === "deferred") return request;
  throw new Refusal(
    "CONFLICT",
    `That request is already closed: it is ${request.state}. Reload the page to see it.`,
  );
}

/** Clear passkeys by request. The caller answers for where they go. */
export async function revealRequestPasskeys(
  app: App,
  filter?: SQL,
  db: Queryable = app.db,
): Promise<Map<number, { before?: string; after?: string }>> {
  const open = (sealed: string | null): string | undefined =>
    sealed ? app.vault.open(sealed) : undefined;
  const rows = await db.select().from(requests).where(filter);
  return new Map(
    rows.map((row) => [
      row.id,
      { before: open(row.sealedPasskeyBefore), after: open(row.sealedPasskeyAfter) },
    ]),
  );
}

/** Made without the encryption key, so a new key changes nothing. A passkey is too long to guess. */
export function applicantHashOf({ foldingName, passkey }: Credentials): string {
  return sha256(`applicant ${passkey} ${foldingName.normalize("NFC")}`.toLowerCase());
}

/** The passkey is erased. Someone who did not get in can still sign in to read why. */
async function closeApplication(
  { app, tx }: Write,
  { id, after: { foldingName } }: LeagueRequest,
  gotIn: boolean,
): Promise<void> {
  const passkey = (await revealRequestPasskeys(app, eq(requests.id, id), tx)).get(id)?.after ?? "";
  const applicantHash = applicantHashOf({ foldingName, passkey });
  await tx
    .update(requests)
    .set({ sealedPasskeyAfter: null, digest: null, applicantHash })
    .where(eq(requests.id, id));
  if (gotIn)
    await tx
      .update(requests)
      .set({ applicantHash: null })
      .where(eq(requests.applicantHash, applicantHash));
}

/** Whose request it is, by the name that they have until it is applied. */
export function askerOf({ before, after }: Pick<LeagueRequest, "before" | "after">): string {
  return (before ?? after).displayName;
}

/** Also stores `request.after`, in which the organiser may have changed team and category. */
export async function moveRequest(
  w: Write,
  request: LeagueRequest,
  change: Pick<Row, "state"> & Partial<Pick<Row, "reason" | "applyAt" | "participantId">>,
): Promise<void> {
  const { tx, now, audit } = w;
  const { state } = change;
  await tx
    .update(requests)
    .set({ reason: null, ...change, after: request.after, updatedAt: now })
    .where(eq(requests.id, request.id));
  if (request.kind === "application" && state !== "open" && state !== "deferred")
    await closeApplication(w, request, state === "completed");
  if (state !== "deferred")
    await tx.delete(requestReadings).where(eq(requestReadings.requestId, request.id));
  audit({
    action: `request.${state}`,
    subject: `${askerOf(request)} (request ${request.id})`,
    before: { state: request.state },
    after: { state, reason: change.reason },
  });
}

/** They hold passkeys, which go when the participant does. */
export async function forgetRequestsOf({ tx }: Write, participantId: number): Promise<void> {
  await tx.delete(requests).where(eq(requests.participantId, participantId));
}

/** Whether it would take a slot in the team and category of its `after`. */
export function asksForSlot({ kind }: LeagueRequest): boolean {
  return kind === "application" || kind === "transfer";
}

/** The hardware that a request would put someone on, if it asks for any. */
export function hardwareAskedFor({ kind, fields, after }: LeagueRequest): number | undefined {
  return kind === "application" || fields.includes("hardwareId") ? after.hardware.id : undefined;
}

/** Refuses to delete what a change that is approved for next month needs. */
export async function requireNotPromised(
  db: Queryable,
  name: string,
  needs: (request: LeagueRequest) => boolean,
): Promise<void> {
  const waiting = (await listRequests(db, eq(requests.state, "deferred"))).filter(needs);
  if (waiting.length === 0) return;
  throw new Refusal(
    "IN_USE",
    `${name} is needed from next month by ${nameAll(waiting.map(({ after }) => after))}. Reject that approved request in the inbox first.`,
    { relatedIds: waiting.flatMap(({ participantId }) => participantId ?? []) },
  );
}

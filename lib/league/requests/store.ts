import { and, desc, eq, inArray, not, type SQL } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { requestReadings, requests } from "@/db/schema/requests";
import { found, Refusal } from "@/lib/core/refusal";
import { nameAll } from "@/lib/league/participants/roster";
import type { App } from "@/lib/platform/app";
import type { Write } from "@/lib/platform/write";
import type { Profile, RequestField } from "./profile";

type Row = typeof requests.$inferSelect;

/** Holds nothing secret. */
export interface LeagueRequest extends Omit<
  Row,
  "before" | "after" | "fields" | "sealedPasskeyBefore" | "sealedPasskeyAfter" | "digest"
> {
  before: Profile | null;
  after: Profile;
  fields: RequestField[];
}

export type RequestState = Row["state"];

export const isPending = inArray(requests.state, ["open", "deferred"]);

/** Newest first. */
export async function listRequests(
  db: Queryable,
  filter?: SQL,
  limit = 100_000,
): Promise<LeagueRequest[]> {
  const rows = await db
    .select()
    .from(requests)
    .where(filter)
    .orderBy(desc(requests.id))
    .limit(limit);
  return rows.map(
    ({ sealedPasskeyBefore, sealedPasskeyAfter, digest, ...request }) => request as LeagueRequest,
  );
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
    and(eq(requests.participantId, participantId), eq(requests.kind, "change")),
    20,
  );
}

export async function pendingRequest(db: Queryable, id: number): Promise<LeagueRequest> {
  const request = found(await findRequest(db, id), "request");
  if (request.state === "open" || request.state === "deferred") return request;
  throw new Refusal("CONFLICT", `That request is already closed: it is ${request.state}.`);
}

/** Clear passkeys by request. The caller answers for where they go. */
export async function revealRequestPasskeys(
  app: App,
  filter?: SQL,
): Promise<Map<number, { before?: string; after?: string }>> {
  const open = (sealed: string | null): string | undefined =>
    sealed ? app.vault.open(sealed) : undefined;
  const rows = await app.db.select().from(requests).where(filter);
  return new Map(
    rows.map((row) => [
      row.id,
      { before: open(row.sealedPasskeyBefore), after: open(row.sealedPasskeyAfter) },
    ]),
  );
}

export async function moveRequest(
  { tx, now, audit }: Write,
  request: LeagueRequest,
  change: Pick<Row, "state"> & Partial<Pick<Row, "reason" | "applyAt" | "participantId">>,
): Promise<void> {
  const applicationEnds = request.kind === "application" && change.state !== "deferred";
  const erased = applicationEnds ? { sealedPasskeyAfter: null, digest: null } : {};
  await tx
    .update(requests)
    .set({ ...change, ...erased, updatedAt: now })
    .where(eq(requests.id, request.id));
  if (change.state !== "deferred")
    await tx.delete(requestReadings).where(eq(requestReadings.requestId, request.id));
  audit({
    action: `request.${change.state}`,
    subject: `${request.after.displayName} (request ${request.id})`,
    before: { state: request.state },
    after: { state: change.state, reason: change.reason },
  });
}

/** They hold passkeys, which go when the participant does. */
export async function forgetRequestsOf({ tx }: Write, participantId: number): Promise<void> {
  await tx.delete(requests).where(eq(requests.participantId, participantId));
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

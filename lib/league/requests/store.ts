import { and, desc, eq, inArray, not, type SQL } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { requests } from "@/db/schema/requests";
import { found, Refusal } from "@/lib/core/refusal";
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

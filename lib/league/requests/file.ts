import { and, eq, isNull } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { requests } from "@/db/schema/requests";
import { only } from "@/lib/core/collections";
import { Refusal } from "@/lib/core/refusal";
import type { Write } from "@/lib/platform/write";
import type { Profile } from "./profile";
import { askerOf, isPending, listRequests, type LeagueRequest } from "./store";

const MAX_PENDING_CHANGES = 5;
const MAX_PENDING_APPLICATIONS = 200;

type NewRequest = Omit<typeof requests.$inferInsert, "state" | "createdAt" | "updatedAt"> & {
  before?: Profile;
  after: Profile;
  digest: string;
};

const REPEATS: Record<LeagueRequest["kind"], string> = {
  change: "The same request is already waiting for the organiser.",
  application:
    "Your application is already waiting for the organiser. Sign in under “My entry” to follow it, or to withdraw it and apply again.",
  rename: "You have already asked for a new display name. Withdraw that request first.",
  transfer: "You have already asked for a transfer. Withdraw that request first.",
  leave: "You have already asked to leave. To change the date, withdraw that request first.",
};

/** Refuses a repeat, and one request too many. */
export async function checkRoom(
  db: Queryable,
  { kind, participantId, digest }: NewRequest,
): Promise<void> {
  const [repeat] = await listRequests(db, and(isPending, eq(requests.digest, digest)));
  if (repeat) throw new Refusal("DUPLICATE", REPEATS[kind], { relatedIds: [repeat.id] });
  const from = participantId
    ? eq(requests.participantId, participantId)
    : isNull(requests.participantId);
  const limit = participantId ? MAX_PENDING_CHANGES : MAX_PENDING_APPLICATIONS;
  if ((await db.$count(requests, and(isPending, from))) >= limit) {
    throw new Refusal(
      "RATE_LIMITED",
      `${limit} requests are waiting already. Try again when the organiser has answered.`,
    );
  }
}

export async function fileRequest({ tx, now, audit }: Write, request: NewRequest): Promise<number> {
  await checkRoom(tx, request);
  const { id } = only(
    await tx
      .insert(requests)
      .values({ ...request, state: "open", createdAt: now, updatedAt: now })
      .returning(),
  );
  const { kind, fields, immediate, before = null, after } = request;
  audit({
    action: "request.create",
    subject: `${askerOf({ before, after })} (request ${id})`,
    after: { kind, fields, immediate },
  });
  return id;
}

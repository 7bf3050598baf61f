import { and, eq, gte } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { requests } from "@/db/schema/requests";
import { formatList } from "@/lib/core/format";
import { found, Refusal } from "@/lib/core/refusal";
import { revealPasskeys } from "@/lib/league/participants/credentials";
import { findParticipant } from "@/lib/league/participants/roster";
import type { App } from "@/lib/platform/app";
import { FIELD_LABELS, valuesOf, type RequestField } from "./profile";
import { listRequests, revealRequestPasskeys, type LeagueRequest } from "./store";

/** Refuses a request that would undo something newer: the organiser's edit, or a later request. */
export async function requireNotOvertaken(
  app: App,
  db: Queryable,
  request: LeagueRequest,
): Promise<void> {
  const { id, participantId, before, createdAt } = request;
  if (!participantId || !before) return;
  const theirs = eq(requests.participantId, participantId);
  const passkeys = await revealRequestPasskeys(app, theirs, db);
  const askedIn = (one: LeagueRequest, field: RequestField): unknown =>
    valuesOf(one.after, passkeys.get(one.id)?.after)[field];
  const was = valuesOf(before, passkeys.get(id)?.before);
  const current = valuesOf(
    found(await findParticipant(db, participantId), "participant"),
    (await revealPasskeys(app, [participantId], db)).get(participantId),
  );
  const appliedSince = await listRequests(
    db,
    and(theirs, eq(requests.state, "completed"), gte(requests.updatedAt, createdAt)),
  );

  const overtaken = request.fields.filter((field) => {
    // An imported request may not know the passkey that it replaces.
    if (current[field] === askedIn(request, field) || was[field] === undefined) return false;
    const others = appliedSince.filter(({ fields }) => fields.includes(field));
    if (others.some((other) => other.id > id)) return true;
    // What an older request brought about is older than this one, whenever it was approved.
    return ![was[field], ...others.map((other) => askedIn(other, field))].includes(current[field]);
  });
  if (overtaken.length === 0) return;
  const what = formatList(overtaken.map((field) => FIELD_LABELS[field]));
  throw new Refusal(
    "INVALID",
    `${what} changed after this was asked, and applying it would undo that. If it is still wanted, it needs a new request.`,
  );
}

import { and, desc, eq, gt, lte, max, min } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { identities, readings, stints } from "@/db/schema/ledger";
import { memberships } from "@/db/schema/roster";
import { found, Refusal } from "@/lib/core/refusal";
import { DAY_MS, elapsedMs, latest } from "@/lib/core/time";
import { requireClosingReading } from "@/lib/league/participants/closing-reading";
import { revealPasskeys } from "@/lib/league/participants/credentials";
import { applyEdit, prepareEdit, type PreparedEdit } from "@/lib/league/participants/edit";
import { addParticipant, prepareJoin } from "@/lib/league/participants/join";
import { inPlace, placeOf } from "@/lib/league/participants/placement";
import { removeParticipant } from "@/lib/league/participants/retire";
import { findParticipant, type RosterEntry } from "@/lib/league/participants/roster";
import type { Place } from "@/lib/league/participants/schema";
import { departureOf, recordTransfer } from "@/lib/league/participants/transfers";
import { standsStillOver } from "@/lib/ledger/questions";
import { observeForChange, type Prelude } from "@/lib/ledger/readings";
import type { App } from "@/lib/platform/app";
import type { Write } from "@/lib/platform/write";
import { couldEarn } from "@/lib/scoring/replay/track";
import type { Patience } from "@/lib/sources/types";
import { isDue, type LeagueRequest } from "./store";
import { bringsCredentials, credentialsOf, preludeOf } from "./watch";

type Apply = (w: Write) => Promise<RosterEntry>;

/** While the change was overdue, the old passkey earned more than fits before its day, and the new one nothing. */
async function stayedOnOldPasskey(
  app: App,
  edit: PreparedEdit,
  { asOf, start, later }: Prelude,
  ppd: number,
): Promise<boolean> {
  const [closing] = edit.observations;
  const [then] = await app.db
    .select()
    .from(readings)
    .where(
      and(eq(readings.identityId, edit.identityId), lte(readings.at, asOf), gt(readings.points, 0)),
    )
    .orderBy(desc(readings.at))
    .limit(1);
  if (!closing?.lookup.ok || !then) return false;
  // A backlog that the change waited for was earned since the total last rose.
  const [first] = await app.db
    .select({ at: min(readings.at) })
    .from(readings)
    .where(and(eq(readings.identityId, edit.identityId), eq(readings.points, then.points)));
  const since = elapsedMs(asOf, app.clock()) < 2 * DAY_MS ? (first?.at ?? then.at) : then.at;
  const newThen = later.findLast(({ at }) => at <= asOf) ?? start;
  const newIsIdle = edit.startingTotals?.points === newThen.points;
  return (
    newIsIdle && !couldEarn(closing.lookup.value.points - then.points, elapsedMs(since, asOf), ppd)
  );
}

/** The old passkey is never read again, so its backlog is waited for, as long as a month waits. */
async function requireNoStall(app: App, participantId: number, dueAt: Date): Promise<void> {
  if (elapsedMs(dueAt, app.clock()) >= DAY_MS) return;
  if (
    (await app.db.$count(
      identities,
      and(eq(identities.participantId, participantId), standsStillOver(dueAt)),
    )) === 0
  )
    return;
  throw new Refusal(
    "UPSTREAM_FAILED",
    "Folding@home may be late with the old passkey's last points. The change waits a day at most, and then counts from the month's start.",
  );
}

/** A newcomer's place counts from when its last holder left it. */
async function slotFreeSince(db: Queryable, place: Place, since: Date): Promise<Date> {
  const [row] = await db
    .select({ at: max(memberships.leftAt) })
    .from(stints)
    .innerJoin(memberships, eq(memberships.id, stints.membershipId))
    .where(inPlace(place));
  return latest(since, row?.at ?? since);
}

async function prepareLeaving(
  app: App,
  participantId: number,
  patience: Patience,
  dueAt?: Date,
): Promise<Apply> {
  const participant = found(await findParticipant(app.db, participantId), "participant");
  if (dueAt) await requireNoStall(app, participantId, dueAt);
  const observations = await observeForChange(app, [participant.identityId], patience);
  if (dueAt) await requireClosingReading(app, observations);
  return (w) => removeParticipant(w, participantId, observations, dueAt).then(() => participant);
}

async function prepareTransfer(
  app: App,
  participantId: number,
  place: Place,
  patience: Patience,
  dueAt?: Date,
): Promise<Apply> {
  const edit = await prepareEdit(app, participantId, place, patience);
  const asOf = dueAt && (await slotFreeSince(app.db, place, dueAt));
  return async (w) => {
    const before = found(await findParticipant(w.tx, participantId), "participant");
    if (before.team.id !== place.teamId) await recordTransfer(w, "move", [departureOf(before)]);
    return applyEdit(w, { ...edit, asOf });
  };
}

/**
 * Takes the readings that a request needs, and returns the part that belongs in the transaction.
 * One whose day has come takes effect from that day, however late this runs.
 */
export async function prepareRequest(
  app: App,
  request: LeagueRequest,
  patience: Patience,
): Promise<Apply> {
  const { team, hardware, ...details } = request.after;
  const wanted = {
    ...details,
    ...(await credentialsOf(app, request)),
    teamId: team.id,
    hardwareId: hardware.id,
  };
  const dueAt = isDue(request, app.clock()) ? request.applyAt : undefined;

  if (request.participantId === null) {
    const totals = await prepareJoin(app, wanted, patience);
    const prelude =
      dueAt &&
      (await preludeOf(app, request.id, await slotFreeSince(app.db, wanted, dueAt), totals));
    return (w) => addParticipant(w, wanted, totals, prelude);
  }

  if (request.kind === "leave") return prepareLeaving(app, request.participantId, patience, dueAt);
  if (request.kind === "transfer")
    return prepareTransfer(app, request.participantId, placeOf(request.after), patience, dueAt);

  if (dueAt && bringsCredentials(request)) await requireNoStall(app, request.participantId, dueAt);
  const patch = Object.fromEntries(request.fields.map((field) => [field, wanted[field]]));
  const edit = await prepareEdit(app, request.participantId, patch, patience);
  if (!dueAt || !edit.startingTotals) return (w) => applyEdit(w, { ...edit, asOf: dueAt });

  // The readings are of the name and passkey as they were asked for.
  const current = found(await findParticipant(app.db, request.participantId), "participant");
  const passkey = (await revealPasskeys(app, [current.id])).get(current.id);
  const isAsAsked =
    (patch.foldingName ?? current.foldingName) === wanted.foldingName &&
    (patch.passkey ?? passkey) === wanted.passkey;
  const watched = isAsAsked
    ? await preludeOf(app, request.id, dueAt, edit.startingTotals)
    : undefined;
  const prelude =
    watched && !(await stayedOnOldPasskey(app, edit, watched, current.hardware.averagePpd))
      ? watched
      : undefined;
  return (w) => applyEdit(w, { ...edit, asOf: prelude?.asOf, prelude });
}

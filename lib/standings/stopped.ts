import {
  and,
  between,
  desc,
  eq,
  gt,
  gte,
  inArray,
  isNull,
  max,
  ne,
  not,
  sql,
  type SQL,
} from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { identities, readings, stints } from "@/db/schema/ledger";
import { rigs, rigUnits } from "@/db/schema/rigs";
import { groupBy } from "@/lib/core/collections";
import { count } from "@/lib/core/format";
import { DAY_MS, elapsedMs, HOUR_MS, latest, SECOND_MS, shift } from "@/lib/core/time";
import { listRoster, type RosterEntry } from "@/lib/league/participants/roster";
import { isAsked } from "@/lib/ledger/questions";
import {
  creditTimes,
  isStop,
  SHORTEST_STOP_MS,
  usualWaitMs,
  type Sample,
} from "@/lib/scoring/rhythm";

/** A card that has earned nothing for much longer than is usual for it. */
export interface Stop {
  participantId: number;
  /** Its last credit. */
  since: Date;
  message: string;
}

const HISTORY_MS = 28 * DAY_MS;
/** How many other cards are looked at, to see that Folding@home is giving credit. */
const WITNESSES = 10;
const TOGETHER_MS = 2 * HOUR_MS;

const isOpen = isNull(identities.endedAt);

async function loadSamples(db: Queryable, ids: number[], when: SQL): Promise<Sample[][]> {
  const rows = await db
    .select({ id: readings.identityId, at: readings.at, points: readings.points })
    .from(readings)
    .where(and(inArray(readings.identityId, ids), when))
    .orderBy(readings.at);
  return [...groupBy(rows, ({ id }) => id).values()];
}

/** By the weeks before its last credit, as far as they were on the present hardware. */
async function loadUsualWait(
  db: Queryable,
  { identityId, hardware }: RosterEntry,
  since: Date,
): Promise<number | undefined> {
  const [former] = await db
    .select({ until: max(stints.endedAt) })
    .from(stints)
    .where(and(eq(stints.identityId, identityId), ne(stints.hardwareId, hardware.id)));
  const earliest = shift(since, -HISTORY_MS);
  const from = latest(earliest, former?.until ?? earliest);
  const [samples = []] = await loadSamples(db, [identityId], between(readings.at, from, since));
  return usualWaitMs(samples);
}

/** Several cards that fall silent at once point to a stall, even if it spares a few others. */
async function fellSilentTogether(db: Queryable, since: Date): Promise<boolean> {
  const [from, until] = [shift(since, -TOGETHER_MS), shift(since, TOGETHER_MS)];
  const silent = await db.$count(
    identities,
    and(isOpen, between(identities.markRoseAt, from, until)),
  );
  const earning = await db.$count(identities, and(isOpen, gt(identities.markRoseAt, until)));
  return silent >= 3 && silent >= earning;
}

/** If their rig is finishing WUs, the points are late or go elsewhere, and the rig warns of the latter. */
async function finishedWorkAfter(
  db: Queryable,
  participantId: number,
  time: Date,
): Promise<boolean> {
  const theirs = db.select({ id: rigs.id }).from(rigs).where(eq(rigs.participantId, participantId));
  const finished = and(
    inArray(rigUnits.outcome, ["credited", "returned"]),
    gt(rigUnits.endedAt, time),
  );
  return (await db.$count(rigUnits, and(inArray(rigUnits.rigId, theirs), finished))) > 0;
}

async function loadCreditTimes(db: Queryable, from: Date): Promise<Date[]> {
  const witnesses = await db
    .select({ id: identities.id })
    .from(identities)
    .where(and(isOpen, gt(identities.markPoints, identities.startPoints)))
    .orderBy(desc(identities.markRoseAt), identities.id)
    .limit(WITNESSES);
  return creditTimes(
    await loadSamples(
      db,
      witnesses.map(({ id }) => id),
      gte(readings.at, from),
    ),
  );
}

function roughly(milliseconds: number): string {
  return milliseconds < 2 * DAY_MS
    ? count(Math.round(milliseconds / HOUR_MS), "hour")
    : count(Math.round(milliseconds / DAY_MS), "day");
}

/** Judged by readings, not by the clock, so an outage of ours or of Folding@home stops nobody. */
export async function listStops(db: Queryable, participantIds: number[]): Promise<Stop[]> {
  const silent = await db
    .select({ id: identities.id, from: identities.markRoseAt, until: identities.lastReadAt })
    .from(identities)
    .where(
      and(
        isOpen,
        inArray(identities.participantId, participantIds),
        // A total that has dropped, or whose gain is held, has its own warning.
        eq(identities.lastReadPoints, identities.markPoints),
        not(isAsked("hold")),
        sql`${identities.lastReadAt} - ${identities.markRoseAt} >= make_interval(secs => ${SHORTEST_STOP_MS / SECOND_MS})`,
      ),
    );
  if (silent.length === 0) return [];
  const starts = silent.map(({ from, until }) => latest(from, shift(until, -HISTORY_MS)).getTime());
  const othersCredited = await loadCreditTimes(db, new Date(Math.min(...starts)));
  const stops: Stop[] = [];
  for (const silence of silent) {
    const [entry] = await listRoster(db, eq(identities.id, silence.id));
    const usualMs = entry && (await loadUsualWait(db, entry, silence.from));
    if (!entry || !usualMs || !isStop(silence, usualMs, othersCredited)) continue;
    if (await fellSilentTogether(db, silence.from)) continue;
    if (await finishedWorkAfter(db, entry.id, shift(silence.until, -usualMs - HOUR_MS))) continue;
    stops.push({
      participantId: entry.id,
      since: silence.from,
      message: `Your ${entry.hardware.displayName} has earned nothing for ${roughly(elapsedMs(silence.from, silence.until))}; it usually earns within ${roughly(usualMs)}. Check that the client is folding, with your name and passkey.`,
    });
  }
  return stops;
}

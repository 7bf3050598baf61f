import { and, eq, gte, lt, sql } from "drizzle-orm";
import { asArray, isAmong } from "@/db/among";
import type { Queryable } from "@/db/client";
import { reusable } from "@/db/reusable";
import { readings, stints } from "@/db/schema/ledger";
import { hardware, memberships, participants } from "@/db/schema/roster";
import { groupBy } from "@/lib/core/collections";
import { DAY_MS } from "@/lib/core/time";
import { loadCalendar } from "@/lib/ledger/opening";
import { stintOverlaps } from "@/lib/ledger/stints";
import type { App } from "@/lib/platform/app";
import { monthOf, monthStart } from "@/lib/scoring/calendar";
import { shownScore, subtractScore, sumScores, ZERO_SCORE, type Score } from "@/lib/scoring/score";
import { bucketOf, loadGains, OWNER, type Subject } from "./gains";
import { bucketEnd, bucketStarts, RESOLUTION_OF, type Period, type Resolution } from "./period";

export interface Bucket {
  start: Date;
  /** "idle": in the future, between months, or before they joined. */
  state: "read" | "missing" | "idle";
  score: Score;
  estimated: boolean;
  byParticipant: Map<number, Score>;
  /** What the hardware's average PPD would give in the part of the bucket that has passed. */
  expected: Pick<Score, "points" | "multiplied">;
}

export interface History {
  resolution: Resolution;
  buckets: Bucket[];
  participants: { id: number; displayName: string }[];
  /** What a month's days lack of its score, because a deduction would take someone below zero. */
  floor: Score;
  total: Score;
}

interface Presence {
  membershipId: number;
  participantId: number;
  displayName: string;
  identityId: number;
  multiplier: number;
  averagePpd: number;
  startedAt: Date;
  endedAt: Date | null;
}

const presenceRows = reusable((db, kind: Subject["kind"], { from, to }: Period) => {
  const { membershipId, identityId, multiplier, startedAt, endedAt } = stints;
  return db
    .select({
      membershipId,
      identityId,
      multiplier,
      startedAt,
      endedAt,
      participantId: participants.id,
      displayName: participants.displayName,
      averagePpd: hardware.averagePpd,
    })
    .from(stints)
    .innerJoin(memberships, eq(memberships.id, membershipId))
    .innerJoin(participants, eq(participants.id, memberships.participantId))
    .innerJoin(hardware, eq(hardware.id, stints.hardwareId))
    .where(
      and(eq(OWNER[kind], sql.placeholder("id")), stintOverlaps(monthStart(monthOf(from)), to)),
    )
    .orderBy(participants.id);
});

const readBuckets = reusable((db, { kind, from, to }: Period) =>
  db
    .selectDistinct({ start: bucketOf(readings.at, RESOLUTION_OF[kind]) })
    .from(readings)
    .where(
      and(
        isAmong(readings.identityId, sql.placeholder("ids")),
        gte(readings.at, from),
        lt(readings.at, to),
      ),
    ),
);

async function bucketsWithReadings(
  db: Queryable,
  presence: Presence[],
  period: Period,
): Promise<Set<number>> {
  const ids = asArray([...new Set(presence.map((stint) => stint.identityId))]);
  const rows = await readBuckets(db, period).execute({ ids });
  return new Set(rows.map((row) => row.start));
}

function expectedBetween(presence: Presence[], from: number, to: number): Bucket["expected"] {
  const expected = { points: 0, multiplied: 0 };
  for (const { startedAt, endedAt, averagePpd, multiplier } of presence) {
    const days =
      Math.max(0, Math.min(to, endedAt?.getTime() ?? to) - Math.max(from, startedAt.getTime())) /
      DAY_MS;
    expected.points += averagePpd * days;
    expected.multiplied += averagePpd * days * multiplier;
  }
  return expected;
}

/** A team's history is what was earned for it, whoever has left since. */
export async function loadHistory(
  app: App,
  subject: Subject,
  period: Period,
  { withoutResets = false } = {},
): Promise<History> {
  const resolution = RESOLUTION_OF[period.kind];
  const now = app.clock();
  const [calendar, presence, balances] = await Promise.all([
    loadCalendar(app),
    presenceRows(app.db, subject.kind, period).execute({ id: subject.id }),
    loadGains(app.db, {
      ...period,
      resolution,
      by: "membership",
      of: { kind: subject.kind, ids: [subject.id] },
      withoutResets,
    }),
  ]);
  const read = resolution === "month" ? null : await bucketsWithReadings(app.db, presence, period);
  const participantOf = new Map(presence.map((stint) => [stint.membershipId, stint.participantId]));
  const gains =
    resolution === "month" ? balances.map((gain) => ({ ...gain, ...shownScore(gain) })) : balances;
  const gainsByStart = groupBy(gains, (gain) => gain.start);

  const buckets = bucketStarts(resolution, period.from, period.to).map((start): Bucket => {
    const end = bucketEnd(resolution, start);
    const own = gainsByStart.get(start.getTime()) ?? [];
    const scoringFrom = Math.max(start.getTime(), calendar(monthOf(start)).opensAt.getTime());
    const expected = expectedBetween(presence, scoringFrom, Math.min(end.getTime(), now.getTime()));
    const wasRead = own.length > 0 || (expected.points > 0 && (read?.has(start.getTime()) ?? true));
    const shares = [...groupBy(own, (gain) => participantOf.get(gain.ownerId) ?? 0)];
    return {
      start,
      state: wasRead ? "read" : expected.points > 0 && end <= now ? "missing" : "idle",
      score: sumScores(own),
      estimated: own.some((gain) => gain.estimated),
      byParticipant: new Map(shares.map(([id, scores]) => [id, sumScores(scores)])),
      expected,
    };
  });

  const sum = sumScores(gains);
  const shown = sumScores(
    [...groupBy(gains, (gain) => gain.ownerId).values()].map((scores) =>
      shownScore(sumScores(scores)),
    ),
  );
  const floor = period.kind === "month" ? subtractScore(shown, sum) : ZERO_SCORE;
  const people = new Map(
    presence.map(({ participantId: id, displayName }) => [id, { id, displayName }]),
  );
  return {
    resolution,
    buckets,
    participants: [...people.values()],
    floor,
    total: sumScores([sum, floor]),
  };
}

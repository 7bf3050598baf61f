import { and, eq, gte, inArray, isNull, lt, sql } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { entries, identities, stints } from "@/db/schema/ledger";
import { hardware, memberships } from "@/db/schema/roster";
import { groupBy } from "@/lib/core/collections";
import { formatNumber } from "@/lib/core/format";
import { DAY_MS, floorTime, shift } from "@/lib/core/time";
import { listRoster, type RosterEntry } from "@/lib/league/participants/roster";
import { stintOverlaps } from "@/lib/ledger/stints";
import { total } from "@/lib/ledger/sums";
import { bucketOf } from "@/lib/standings/history/gains";

export interface Flag {
  kind: "failing" | "no-passkey" | "over-performing";
  participant: RosterEntry;
  since: Date | null;
  message: string;
}

const SUSPECT_DAYS = 3;
const SUSPECT_PPD_FACTOR = 2;

/** Those who earned over twice their hardware's PPD on each of the last three whole days. */
async function overPerformers(db: Queryable, now: Date): Promise<Map<number, number>> {
  const to = floorTime(now, DAY_MS);
  const from = shift(to, -SUSPECT_DAYS * DAY_MS);
  const day = bucketOf(entries.at, "day");
  const strongDays = await db
    .select({ id: memberships.participantId, points: total(entries.points) })
    .from(stints)
    .innerJoin(memberships, eq(memberships.id, stints.membershipId))
    .innerJoin(hardware, eq(hardware.id, stints.hardwareId))
    .innerJoin(entries, eq(entries.stintId, stints.id))
    .where(
      and(
        stintOverlaps(from, to),
        inArray(entries.cause, ["poll", "import"]),
        gte(entries.at, from),
        lt(entries.at, to),
      ),
    )
    .groupBy(memberships.participantId, day)
    .having(sql`sum(${entries.points}) > ${SUSPECT_PPD_FACTOR} * max(${hardware.averagePpd})`);
  const suspects = [...groupBy(strongDays, (row) => row.id)].filter(
    ([, days]) => days.length === SUSPECT_DAYS,
  );
  return new Map(
    suspects.map(([id, days]) => [
      id,
      days.reduce((sum, { points }) => sum + points, 0) / SUSPECT_DAYS,
    ]),
  );
}

/** Trouble that the organiser should look at. */
export async function listFlags(db: Queryable, now: Date): Promise<Flag[]> {
  const [roster, marks, suspects] = await Promise.all([
    listRoster(db),
    db.select().from(identities).where(isNull(identities.endedAt)),
    overPerformers(db, now),
  ]);
  const marksById = new Map(marks.map((mark) => [mark.id, mark]));
  return roster.flatMap((participant) => {
    const flags: Flag[] = [];
    const flag = (kind: Flag["kind"], since: Date | null, message: string): number =>
      flags.push({ kind, participant, since, message });
    const mark = marksById.get(participant.identityId);
    if (!participant.hasPasskey)
      flag("no-passkey", null, "No passkey is stored, so nothing is scored. Enter it again.");
    if (mark?.failingSince) flag("failing", mark.failingSince, mark.lastFailure ?? "");
    const ppd = suspects.get(participant.id);
    if (ppd) {
      const { displayName, averagePpd } = participant.hardware;
      const message = `Earned ${formatNumber(ppd)} points a day for three days, where a ${displayName} averages ${formatNumber(averagePpd)}. The passkey may be on several GPUs.`;
      flag("over-performing", null, message);
    }
    return flags;
  });
}

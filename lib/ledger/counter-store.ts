import { and, asc, eq, gte, inArray, isNull, or, sql } from "drizzle-orm";
import {
  holds,
  identities,
  monthlyTotals,
  readings,
  stints,
  unscoredGains,
} from "@/db/schema/ledger";
import { hardware } from "@/db/schema/roster";
import { groupBy } from "@/lib/core/collections";
import { insertChunks } from "@/lib/platform/insert";
import { loadSettings } from "@/lib/platform/settings/site";
import type { Write } from "@/lib/platform/write";
import { monthOf } from "@/lib/scoring/calendar";
import { Counter, runningTotalKey } from "./counter";
import { appendEntries } from "./entries";
import { openMonths } from "./opening";

/** Loads any number of counters with a fixed number of statements. */
export async function loadCounters(w: Write, identityIds: number[]): Promise<Counter[]> {
  if (identityIds.length === 0) return [];
  const { tx } = w;
  const calendar = await openMonths(w);
  const rule = await loadSettings(w.app, tx);
  const rows = await tx
    .select()
    .from(identities)
    .where(inArray(identities.id, identityIds))
    .orderBy(identities.id);
  const unsettledStints = await tx
    .select({ stint: stints, averagePpd: hardware.averagePpd })
    .from(stints)
    .innerJoin(identities, eq(identities.id, stints.identityId))
    .innerJoin(hardware, eq(hardware.id, stints.hardwareId))
    .where(
      and(
        inArray(stints.identityId, identityIds),
        or(isNull(stints.endedAt), gte(stints.endedAt, identities.settledAt)),
      ),
    )
    .orderBy(asc(stints.id));
  const openHolds = await tx
    .select()
    .from(holds)
    .where(and(inArray(holds.identityId, identityIds), eq(holds.state, "open")));
  const firstMonth = rows.map((row) => monthOf(row.settledAt)).sort()[0] ?? monthOf(w.now);
  const totals = await tx
    .select()
    .from(monthlyTotals)
    .where(
      and(
        inArray(
          monthlyTotals.stintId,
          unsettledStints.map((row) => row.stint.id),
        ),
        gte(monthlyTotals.month, firstMonth),
      ),
    );

  const runningTotals = new Map(
    totals.map((row) => [runningTotalKey(row.stintId, row.month), row.polledPoints]),
  );
  const stintsByIdentity = groupBy(unsettledStints, (row) => row.stint.identityId);
  return rows.map((identity) => {
    const own = stintsByIdentity.get(identity.id) ?? [];
    const state = {
      identity,
      timeline: { calendar, stints: own.map((row) => row.stint) },
      // After an unread hardware change, the gain may be the faster card's.
      averagePpd: Math.max(1, ...own.map((row) => row.averagePpd)),
      openHold: openHolds.find((hold) => hold.identityId === identity.id),
      runningTotals,
    };
    return new Counter(state, rule, w.now);
  });
}

export async function saveCounters(w: Write, counters: Counter[]): Promise<void> {
  if (counters.length === 0) return;
  const { tx } = w;
  await insertChunks(
    tx,
    readings,
    counters.flatMap((counter) => counter.readings),
  );
  await insertChunks(
    tx,
    unscoredGains,
    counters.flatMap((counter) => counter.unscored),
  );
  await appendEntries(
    w,
    counters.flatMap((counter) => counter.entries),
  );
  for (const { id, ...hold } of counters.flatMap((counter) => counter.holds)) {
    if (id === undefined) await tx.insert(holds).values(hold);
    else if (hold.state !== "open") await tx.update(holds).set(hold).where(eq(holds.id, id));
  }
  const marks = JSON.stringify(
    counters.map(({ identity }) => ({ ...identity, sealedPasskey: null, digest: null })),
  );
  await tx.execute(sql`
    update identities set
      mark_points = m."markPoints", mark_units = m."markUnits", settled_at = m."settledAt",
      mark_rose_at = m."markRoseAt", last_read_at = m."lastReadAt",
      last_read_points = m."lastReadPoints", last_poll_key = m."lastPollKey",
      below_mark_since = m."belowMarkSince", failing_since = m."failingSince",
      last_failure = m."lastFailure", awaits_mark = m."awaitsMark"
    from json_to_recordset(${marks}::text::json) as m(
      id int, "markPoints" bigint, "markUnits" int, "settledAt" timestamptz,
      "markRoseAt" timestamptz, "lastReadAt" timestamptz, "lastReadPoints" bigint,
      "lastPollKey" text, "belowMarkSince" timestamptz, "failingSince" timestamptz,
      "lastFailure" text, "awaitsMark" boolean)
    where identities.id = m.id`);
}

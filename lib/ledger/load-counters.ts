import { and, desc, eq, inArray, isNotNull, lt, or } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { identities } from "@/db/schema/ledger";
import { checkpoints, questions } from "@/db/schema/replay";
import { groupBy, only } from "@/lib/core/collections";
import type { App } from "@/lib/platform/app";
import { loadSettings } from "@/lib/platform/settings/site";
import { startingCheckpoint, type Checkpoint, type Limits } from "@/lib/scoring/replay/facts";
import { Counter, type Identity, type QuestionRow } from "./counter";
import { loadDecisions, loadLines, loadReadings, loadStints } from "./load-facts";
import { loadCalendar } from "./opening";

/** Where replay takes over: at a first reading, an import, or the marks that an earlier format left. */
function firstCheckpoint(identity: Identity, limits: Limits, open: QuestionRow[]): Checkpoint {
  const checkpoint = startingCheckpoint(
    {
      points: identity.markPoints,
      units: identity.markUnits,
      settledAt: identity.settledAt.getTime(),
      roseAt: identity.markRoseAt.getTime(),
      hasRisen: identity.markPoints !== identity.startPoints,
      awaitsMark: identity.awaitsMark,
    },
    limits,
  );
  return { ...checkpoint, heldAt: open.find(({ kind }) => kind === "hold")?.at.getTime() };
}

/** The newest checkpoint that a fact about `since` leaves standing, or else the first. */
async function checkpointBefore(
  db: Queryable,
  identityId: number,
  since: Date,
): Promise<Checkpoint> {
  const rows = await db
    .select({ state: checkpoints.state })
    .from(checkpoints)
    .where(
      and(
        eq(checkpoints.identityId, identityId),
        or(lt(checkpoints.seenUntil, since), isNotNull(checkpoints.afterEntryId)),
      ),
    )
    .orderBy(desc(checkpoints.at))
    .limit(1);
  return only(rows).state as Checkpoint;
}

/**
 * Loads counters for new readings, with a fixed number of statements. For a fact about the past,
 * `since` is the earliest time that it concerns.
 */
export async function loadCounters(
  app: App,
  db: Queryable,
  identityIds: number[],
  since?: Date,
): Promise<Counter[]> {
  if (identityIds.length === 0) return [];
  const calendar = await loadCalendar(app, db);
  const { holdMinimumPoints, holdPpdFactor } = await loadSettings(app, db);
  const limitsAt = (ppd = 1): Limits => ({ ppd, holdMinimumPoints, holdPpdFactor });
  const rows = await db
    .select()
    .from(identities)
    .where(inArray(identities.id, identityIds))
    .orderBy(identities.id);
  const open = groupBy(
    await db
      .select()
      .from(questions)
      .where(and(inArray(questions.identityId, identityIds), eq(questions.state, "open"))),
    (question) => question.identityId,
  );

  const starts = new Map<number, Checkpoint>();
  for (const identity of rows) {
    const newest =
      (identity.checkpoint as Checkpoint | null) ??
      firstCheckpoint(identity, limitsAt(), open.get(identity.id) ?? []);
    const isOutdated = since && identity.checkpoint && newest.seenUntil >= since.getTime();
    starts.set(identity.id, isOutdated ? await checkpointBefore(db, identity.id, since) : newest);
  }
  const readings = await loadReadings(db, starts);
  const lines = await loadLines(db, starts);
  const stints = await loadStints(db, starts);
  const decisions = await loadDecisions(db, starts);

  return rows.map((identity) => {
    const { id } = identity;
    const own = (stints.get(id) ?? []).map(({ from, to, ...stint }) => ({
      ...stint,
      startedAt: new Date(from),
      endedAt: to === null ? null : new Date(to),
    }));
    const live = own.filter((stint) => !stint.isUndone);
    const limits = limitsAt(live.at(-1)?.currentPpd);
    const start = starts.get(id) as Checkpoint;

    return new Counter({
      identity,
      checkpoint: identity.checkpoint ? start : { ...start, limits },
      isNew: !identity.checkpoint,
      readings: readings.get(id) ?? [],
      decisions: decisions.get(id) ?? [],
      timeline: { calendar, stints: live },
      stints: own,
      stored: lines.get(id) ?? [],
      questions: open.get(id) ?? [],
      limits,
    });
  });
}

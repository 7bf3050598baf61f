import { setImmediate } from "node:timers/promises";
import { sql } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { entrants, eventEntries } from "@/db/schema/entrants";
import { chunk } from "@/lib/core/collections";
import { termsOf, type SiteEvent } from "@/lib/events/event";
import { questionKey } from "@/lib/ledger/counter";
import { insertBulk, updateBulk } from "@/lib/platform/insert";
import { replayEntrant } from "@/lib/scoring/events/entrant";
import type { Course } from "@/lib/scoring/events/readings";
import { addToDays, tally, type Days, type Tally } from "@/lib/scoring/events/tally";
import { difference } from "@/lib/scoring/replay/difference";
import type { Checkpoint, Line, Question } from "@/lib/scoring/replay/facts";
import { STUCK_AFTER_MS } from "@/lib/scoring/replay/spikes";
import { loadCourse, loadEntrants, type EntrantRecord } from "./facts";

type Amendment = NonNullable<typeof eventEntries.$inferInsert.amendment>;

/** An entrant's derived columns. */
export interface Standing extends Tally {
  id: number;
  isListed: boolean;
  days: Days;
  checkpoint: Checkpoint | null;
  checkpointAt: Date | null;
  isUnsettled: boolean;
  questions: Question[] | null;
}

interface Scored {
  standing: Standing;
  /** What the ledger lacks to agree. */
  changes: Line[];
}

const ENTRANTS_AT_ONCE = 400;

/** A dip mends itself. It needs the organiser once it rises, or may have been scored and lasts, or the result is due. */
function isWorthAsking(
  { kind, risingSince, at }: Question,
  { span, times }: Course,
  points: number,
): boolean {
  const hasLasted = (times.at(-1) ?? 0) - at >= STUCK_AFTER_MS;
  const isResultDue = (times.at(-2) ?? 0) >= span.countsUntil;
  return kind !== "drop" || risingSince !== undefined || (points > 0 && (hasLasted || isResultDue));
}

export function scoreEntrant(
  event: SiteEvent,
  course: Course | undefined,
  record: EntrantRecord,
): Scored {
  const { id, checkpoint: from, decisions, isSignedUp, isDisqualified } = record;
  const replayed = course && replayEntrant(course, record);
  const lines = replayed?.lines ?? [];
  const changes = difference(lines, record.stored);
  const terms = termsOf(event);
  const days = from
    ? addToDays(record.days, changes, terms.span)
    : addToDays({}, lines, terms.span);
  const figures = tally(days, record.corrections, terms);

  const raised = replayed?.questions ?? [];
  const questions = [...record.questions.filter(({ at }) => from && at <= from.at), ...raised]
    .filter(
      (question) =>
        !decisions.some((decision) => questionKey(decision) === questionKey(question)) &&
        course &&
        isWorthAsking(question, course, figures.points),
    )
    .sort((a, b) => a.at - b.at);
  const takesPart = event.entry === "everyone" ? figures.points + figures.units > 0 : isSignedUp;
  const isListed = takesPart && !isDisqualified;
  const checkpoint = replayed?.checkpoint ?? null;
  const standing = Object.assign(figures, {
    id,
    isListed,
    qualified: isListed && figures.qualified,
    days,
    checkpoint,
    checkpointAt: checkpoint && new Date(checkpoint.at),
    isUnsettled: replayed?.isUnsettled ?? false,
    questions:
      questions.length > 0 && !isDisqualified && (isSignedUp || event.entry === "everyone")
        ? questions
        : null,
  });
  return { standing, changes };
}

async function save(
  tx: Queryable,
  scored: (readonly [EntrantRecord, Scored])[],
  cause: Amendment,
): Promise<void> {
  const entries = scored.flatMap(([{ id, stored, checkpoint }, { changes }]) => {
    const enteredUntil = stored.reduce((last, { readingAt }) => Math.max(last, readingAt), 0);
    const amendment = cause === "reading" && !checkpoint ? "change" : cause;
    return changes.map(({ readingAt, at, points, units, estimated, reason }) => ({
      entrantId: id,
      readingAt: new Date(readingAt),
      at: new Date(at),
      points,
      units,
      estimated,
      reason,
      amendment: readingAt <= enteredUntil ? amendment : null,
    }));
  });
  await insertBulk(tx, eventEntries, entries);
  await updateBulk(
    tx,
    entrants,
    scored.map(([, { standing }]) => standing),
  );
}

/** Replays these entrants, and appends whatever the ledger lacks. Follow it with `settleEvent`. */
export async function scoreEntrants(
  tx: Queryable,
  event: SiteEvent,
  ids: number[],
  cause: Amendment = "reading",
): Promise<void> {
  const course = await loadCourse(tx, event);
  // Compiling these statements would take longer than running them.
  await tx.execute(sql`set local jit = off`);
  const load = async (part?: number[]): Promise<EntrantRecord[]> =>
    part ? loadEntrants(tx, course, part, { fromScratch: cause !== "reading" }) : [];
  const score = async (records: EntrantRecord[]): Promise<(readonly [EntrantRecord, Scored])[]> => {
    // Lets the next part's query leave first, so that Postgres works meanwhile.
    await setImmediate();
    return records.map((record) => [record, scoreEntrant(event, course, record)]);
  };
  const [first, ...rest] = chunk(ids, ENTRANTS_AT_ONCE);
  for (let records = await load(first); records.length > 0;) {
    const [next, scored] = await Promise.all([load(rest.shift()), score(records)]);
    await save(tx, scored, cause);
    records = next;
  }
}

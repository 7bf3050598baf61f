import { isDeepStrictEqual } from "node:util";
import { identities } from "@/db/schema/ledger";
import { questions } from "@/db/schema/replay";
import { difference } from "@/lib/scoring/replay/difference";
import type {
  Checkpoint,
  Choice,
  Decision,
  Figure,
  Limits,
  Line,
  Question,
  Reading,
} from "@/lib/scoring/replay/facts";
import { replay, type Replayed } from "@/lib/scoring/replay/replay";
import type { StintSpan, Timeline } from "@/lib/scoring/share";
import {
  extendSeries,
  isSwitching,
  startSeries,
  storedSeries,
  type RawReply,
  type Series,
  type SeriesReply,
} from "./series";
import type { Known } from "./splice";

export type Identity = typeof identities.$inferSelect;
export type QuestionRow = typeof questions.$inferSelect;

export interface CounterStint extends StintSpan {
  membershipId: number;
  multiplier: number;
}

/** What the database has on one name + passkey, from a checkpoint on. */
export interface CounterRecord {
  identity: Identity;
  checkpoint: Checkpoint;
  /** Nothing has been replayed yet: the checkpoint is made from the identity's marks. */
  isNew: boolean;
  readings: Reading[];

  decisions: Decision[];
  timeline: Timeline;
  /** Undone ones too. */
  stints: CounterStint[];
  stored: Line[];
  questions: QuestionRow[];
  /** Those in force now. */
  limits: Limits;
}

export interface Outcome extends Replayed {
  /** What the ledger lacks to agree with the replay. */
  changes: Line[];
}

export function seriesOf(identity: Identity): Series {
  return identity.series ?? {};
}

/** The facts of one name + passkey, in memory. It does no I/O: saveCounters writes what is added. */
export class Counter {
  readonly identity: Identity;
  readonly fresh: Reading[] = [];
  private limitsOnRecord: Limits;

  constructor(readonly record: CounterRecord) {
    this.identity = record.identity;
    this.limitsOnRecord =
      record.readings.findLast((reading) => reading.limits)?.limits ?? record.checkpoint.limits;
  }

  read(reply: SeriesReply, readAt: Date): void {
    const { identity } = this;
    const { limits } = this.record;
    // An identity's time only moves forward, even if the clock or a slow reply does not.
    const at = Math.max(readAt.getTime(), identity.lastReadAt.getTime() + 1);

    const changed = isDeepStrictEqual(limits, this.limitsOnRecord) ? null : limits;
    this.limitsOnRecord = limits;
    const { points, units } = reply.raw ? this.follow(reply.raw, at) : reply;
    this.fresh.push({ at, points, units, limits: changed });
    identity.lastReadAt = new Date(at);
    identity.lastReadPoints = points;
    identity.failingSince = identity.lastFailure = null;
  }

  /** A failure is noted for the organiser and changes no figure. */
  fail(message: string, now: Date): void {
    this.identity.failingSince ??= now;
    this.identity.lastFailure = message;
  }

  /** With `supposing`, as it would be after one more decision, which replaces any on its question. */
  replay(supposing?: Omit<Decision, "choice"> & { choice: Choice | null }): Outcome {
    const { checkpoint, readings, timeline, stored } = this.record;
    const decisions = this.record.decisions.filter(
      (decision) => !supposing || questionKey(decision) !== questionKey(supposing),
    );
    if (supposing?.choice) decisions.push({ ...supposing, choice: supposing.choice });
    const replayed = replay({
      checkpoint,
      readings: [...readings, ...this.fresh],
      decisions,
      timeline,
    });
    return { ...replayed, changes: difference(replayed.lines, stored) };
  }

  private follow(raw: RawReply, at: number): SeriesReply {
    const { identity, record } = this;
    const lastUnits =
      [...record.readings, ...this.fresh].findLast(({ units }) => units)?.units ??
      record.checkpoint.lastUnits;
    const known = (figure: Figure, mark: number, last: number): Known => {
      // A drop that the organiser has been asked about is no bad reply.
      const hasDropped = record.questions.some(
        (question) => question.kind === "drop" && question.figure === figure,
      );
      return { floor: hasDropped && last > 0 ? Math.min(mark, last) : mark, last };
    };
    // With no mark yet, there is nothing to carry on from.
    const before =
      identity.awaitsMark && isSwitching(seriesOf(identity), raw.endpoint)
        ? startSeries({ ...raw, units: raw.units ?? 0 })
        : seriesOf(identity);
    const [reply, series] = extendSeries(before, raw, at, {
      points: known("points", identity.markPoints, identity.lastReadPoints),
      units: known("units", identity.markUnits, lastUnits),
    });
    identity.series = storedSeries(series);
    return reply;
  }
}

export function questionKey({
  kind,
  figure,
  at,
}: Pick<Question, "kind" | "figure"> & { at: number | Date }): string {
  return `${kind} ${figure} ${Number(at)}`;
}

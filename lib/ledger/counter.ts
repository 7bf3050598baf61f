import { isDeepStrictEqual } from "node:util";
import { identities } from "@/db/schema/ledger";
import { questions } from "@/db/schema/replay";
import { difference } from "@/lib/scoring/replay/difference";
import type {
  Checkpoint,
  Choice,
  Decision,
  Limits,
  Line,
  Question,
  Reading,
} from "@/lib/scoring/replay/facts";
import { replay, type Replayed } from "@/lib/scoring/replay/replay";
import type { StintSpan, Timeline } from "@/lib/scoring/share";
import type { Reply } from "@/lib/sources/types";
import { followRows, type BonusRows } from "./bonus-rows";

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

const MOST_UNITS = 2 ** 31 - 1;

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

  read(reply: Reply, readAt: Date): void {
    const { identity } = this;
    const { limits } = this.record;
    // An identity's time only moves forward, even if the clock or a slow reply does not.
    const at = Math.max(readAt.getTime(), identity.lastReadAt.getTime() + 1);

    const changed = isDeepStrictEqual(limits, this.limitsOnRecord) ? null : limits;
    this.limitsOnRecord = limits;
    this.fresh.push({ at, points: reply.points, units: this.countUnits(reply), limits: changed });
    identity.lastReadAt = new Date(at);
    identity.lastReadPoints = reply.points;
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

  private countUnits({ units, unitRows }: Reply): number | null {
    const { identity } = this;
    const known = identity.bonusRows as BonusRows | null;
    if (!units || !(known || unitRows)) return units;
    const followed = followRows(
      known ?? { rows: [identity.markUnits], count: identity.markUnits },
      unitRows ?? [units],
    );
    identity.bonusRows = followed;
    return Math.min(MOST_UNITS, Math.max(0, followed.count));
  }
}

export function questionKey({
  kind,
  figure,
  at,
}: Pick<Question, "kind" | "figure"> & { at: number | Date }): string {
  return `${kind} ${figure} ${Number(at)}`;
}

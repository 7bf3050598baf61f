import { DAY_MS } from "@/lib/core/time";
import { Cuts } from "./cuts";
import { dropQuestion, type Low } from "./drops";
import type { Decision, Figure, Question, QuestionKind, Track, UnscoredReason } from "./facts";
import { findHaunting, withGhost, withoutGhost, type Haunting } from "./ghosts";
import { checkRise, fateOf } from "./spikes";
import { allowance, couldEarn, restart, rise, standStill, usualPpd, type Sample } from "./track";

/** What a usable reading means for one figure. */
export interface Step {
  gain: number;
  /** The usable reading before. */
  from: number;
  /** The track just before it. */
  before: Track;
  /** The organiser has vouched for the gain. */
  accepted: boolean;
  /** What else moved the mark. */
  unscored: { reason: UnscoredReason; amount: number; at: number }[];
  verdict?: "discard" | "reanchor";
}

export interface Sifted {
  /** By reading; none for one that is unusable, or waits behind a hold. */
  steps: (Step | undefined)[];
  /** After each reading. */
  tracks: Track[];
  questions: Question[];
  belowMarkSince: number | null;
}

/** How long after a jump its fall still means that it never happened. Later, it is a ghost or a drop. */
const SPIKE_WITHIN_MS = { held: Infinity, discarded: 7 * DAY_MS, believed: DAY_MS };

/** Separates what one figure really gained from its dips, spikes and drops. */
class Sieve {
  readonly sifted: Sifted = { steps: [], tracks: [], questions: [], belowMarkSince: null };
  private lows: Low[] = [];

  constructor(
    private readonly figure: Figure,
    private track: Track,
    private readonly samples: readonly Sample[],
    private readonly decisions: readonly Decision[],
    private readonly cuts: Cuts,
  ) {}

  run(): Sifted {
    let resumeAt = 0;
    for (const [index, sample] of this.samples.entries()) {
      if (index >= resumeAt) resumeAt = this.judge(index, sample) ?? 0;
      this.sifted.tracks.push(this.track);
    }
    this.sifted.belowMarkSince = this.lows[0]?.at ?? null;
    this.endLows(Infinity);
    return this.sifted;
  }

  private decided(kind: QuestionKind, at: number): Decision | undefined {
    return this.decisions.find(
      (decision) =>
        decision.kind === kind && (kind === "drop" ? decision.until : decision.at) === at,
    );
  }

  /** Returns the next reading to judge, if it passes over some. */
  private judge(index: number, sample: Sample): number | undefined {
    const { at, value, quietSince } = sample;
    if (value === null) {
      if (quietSince !== undefined && quietSince <= this.track.settledAt && this.lows.length === 0)
        this.track = standStill(this.track, at);
      return;
    }
    if (sample.forced === "restart") return this.reanchor(index, sample, value);
    if (this.track.awaitsMark) return value > 0 ? this.reanchor(index, sample, value) : undefined;

    let haunting = findHaunting(this.figure, this.track, sample, value);
    const returned = this.decided("return", at);
    if (haunting && returned?.choice === "count") {
      this.track = withoutGhost(this.track, haunting.ghost);
      haunting = undefined;
    }
    if (value < (haunting?.track ?? this.track).mark)
      return this.judgeLow({ ...sample, index, value });
    if (value === this.track.mark && this.isStaleHigh(index)) return;
    if (haunting?.isPartial) {
      // A stale reply from before the removal looks the same, until it falls back.
      const resumeAt = this.passSpike(index, sample, value, "discarded", this.track);
      if (resumeAt !== undefined) return resumeAt;
    }

    return this.judgeGain(index, sample, value, haunting);
  }

  private judgeLow(low: Low): undefined {
    const decision = this.decided("drop", low.at);
    const isAccepted = decision
      ? decision.choice !== "dismiss"
      : low.forced === "reanchor" && low.value > 0;
    if (!isAccepted) return void this.lows.push(low);
    const { mark, settledAt } = this.track;
    const amount = mark - low.value - (decision?.takenBack ?? 0);
    this.track = withGhost(this.track, {
      reason: "reanchored",
      amount,
      at: low.at,
      since: settledAt,
      absentSince: low.at,
    });
    this.reanchor(low.index, low, low.value);
  }

  private reanchor(index: number, { at }: Sample, value: number): undefined {
    const before = this.track;
    this.cuts.tie(this.lows[0]?.index ?? index, index);
    this.lows = [];
    const unscored = [{ reason: "reanchored" as const, amount: value - before.mark, at }];
    this.sifted.steps[index] = {
      gain: 0,
      from: at,
      before,
      accepted: false,
      unscored,
      verdict: "reanchor",
    };
    this.track = restart(before, at, value);
  }

  /** Amid a drop, one reply of the old total does not end it. */
  private isStaleHigh(index: number): boolean {
    const [first, second] = this.lows;
    if (!first || !second) return false;
    const next = this.samples.findIndex((sample, later) => later > index && sample.value !== null);
    this.cuts.tie(first.index, next < 0 ? Infinity : next);
    const value = this.samples[next]?.value;
    return value != null && value > 0 && value < this.track.mark;
  }

  private endLows(index: number, end?: { at: number; value: number }): void {
    const [first] = this.lows;
    if (!first) return;
    this.cuts.tie(first.index, index);
    const question = dropQuestion(this.figure, this.track, this.lows, end);
    if (question) this.sifted.questions.push(question);
    this.lows = [];
  }

  /** If a rise was a spike, the reading after it. */
  private passSpike(
    start: number,
    { at, limits }: Sample,
    high: number,
    verdict: keyof typeof SPIKE_WITHIN_MS,
    before: Track,
  ): number | undefined {
    const { samples, cuts } = this;
    const standsOut =
      this.figure === "points" &&
      !couldEarn(high - before.mark, at - before.roseAt, usualPpd(before, limits));
    if (verdict !== "believed" || standsOut) {
      // Amid a drop, it falls back to the lower total.
      const [earlier = 0, last = 0] = this.lows.slice(-2).map(({ value }) => value);
      const mark = earlier > 0 && last >= earlier ? last : this.track.mark;
      const { fellAt, certainAt } = fateOf(samples, {
        start,
        mark,
        high,
        until: at + SPIKE_WITHIN_MS[verdict],
      });
      cuts.tie(start, certainAt);
      const hasFallen = fellAt !== undefined && !this.wasTakenBack(at, fellAt);
      if (verdict !== "believed") return hasFallen ? fellAt : undefined;
      // Points that have counted are not taken back on a doubt.
      if (hasFallen && certainAt < Infinity) return fellAt;
    }
    const { isSpike, certainAt } = checkRise(samples, start, before.mark, high);
    cuts.rests(start, certainAt);
    return isSpike && !this.wasTakenBack(at, start + 1) ? start + 1 : undefined;
  }

  /** Whether the organiser deducted a rise before it proved a spike, so that it would go twice. */
  private wasTakenBack(roseAt: number, fellAt: number): boolean {
    const fellTime = this.samples[fellAt]?.at ?? Infinity;
    return this.decisions.some(
      ({ takenBack, since }) => takenBack > 0 && since >= roseAt && since < fellTime,
    );
  }

  private judgeGain(
    index: number,
    sample: Sample,
    value: number,
    haunting?: Haunting,
  ): number | undefined {
    const { figure } = this;
    const { at } = sample;
    const before = haunting?.track ?? this.track;
    const gain = value - before.mark;
    const choice = gain > 0 ? (this.decided("hold", at)?.choice ?? sample.forced) : undefined;
    const ask = (kind: QuestionKind, amount: number): void =>
      void this.sifted.questions.push({
        kind,
        figure,
        at,
        since: before.settledAt,
        until: at,
        before: this.track.mark,
        amount,
        units: null,
      });

    if (gain > 0 && choice !== "accept") {
      // A total of zero at the start may be an empty reply, and the rise a whole lifetime.
      const isUnfounded =
        figure === "points" && before.mark === 0 && (!sample.newUnit || choice === "lifetime");
      const isHeld =
        choice !== "discard" &&
        choice !== "believe" &&
        (choice === "hold" || isUnfounded || gain > allowance(figure, before, sample));
      const resumeAt = this.passSpike(
        index,
        sample,
        value,
        isHeld ? "held" : choice === "discard" ? "discarded" : "believed",
        before,
      );
      if (resumeAt !== undefined) return resumeAt;
      if (isHeld) {
        this.endLows(index, { at, value });
        ask("hold", gain);
        return Infinity;
      }
    }

    this.endLows(index, { at, value });
    const step: Step = {
      gain,
      from: before.settledAt,
      before,
      accepted: choice === "accept",
      unscored: [],
    };
    if (haunting) {
      const { ghost, change } = haunting;
      const isDiscarded = ghost.reason === "discarded";
      step.unscored.push({
        reason: isDiscarded ? "discarded" : "returned",
        amount: change,
        at: isDiscarded ? ghost.at : at,
      });
      // A spike that only repeated itself hid whatever was earned beneath it.
      if (isDiscarded && change < 0 && before.roseAt <= ghost.since) step.from = ghost.since;
      if (
        !isDiscarded &&
        change > 0 &&
        (haunting.isPartial || gain + change <= allowance(figure, before, sample))
      )
        ask("return", change);
    }
    if (choice === "discard") {
      Object.assign(step, { gain: 0, verdict: "discard" }).unscored.push({
        reason: "discarded",
        amount: gain,
        at,
      });
      const ghost = {
        reason: "discarded" as const,
        amount: gain,
        at,
        since: before.settledAt,
        absentSince: null,
      };
      this.track = withGhost({ ...standStill(before, at), mark: value }, ghost);
    } else {
      this.track = gain > 0 ? rise(figure, before, sample, gain) : standStill(before, at);
    }
    this.sifted.steps[index] = step;
  }
}

export function sift(
  figure: Figure,
  start: Track,
  samples: readonly Sample[],
  decisions: readonly Decision[],
  cuts: Cuts,
): Sifted {
  cuts.nextStage();
  return new Sieve(
    figure,
    start,
    samples,
    decisions.filter((decision) => decision.figure === figure),
    cuts,
  ).run();
}

import type { Timeline } from "@/lib/scoring/share";
import { findBacklogs, isPlausible, pointsOf, unitsOf, type Backlog, type Rise } from "./backlog";
import { Cuts } from "./cuts";
import type { Checkpoint, Decision, Earning, Facts, Line, Pace, Question } from "./facts";
import { handover, place, unscoredLine } from "./place";
import { pointSamples, unitSamples, type PointSample } from "./samples";
import { sift, type Sifted } from "./sift";
import { followPace } from "./surge";

export interface Replayed {
  /** What each reading after the checkpoint earned, and what it moved without scoring. */
  lines: Line[];
  questions: Question[];
  /** The state after the last reading, which the next one may revise. */
  latest: Checkpoint;
  /** The newest state that no further reading can revise. */
  checkpoint: Checkpoint;
  belowMarkSince: number | null;
}

/** When a reading's gain was earned, where that is not simply since the reading before. */
interface Timing {
  from: number;
  readingAt: number;
}

function risesOf(samples: readonly PointSample[], points: Sifted, units: Sifted): Rise[] {
  return samples.flatMap(({ at, limits }, index) => {
    const step = points.steps[index];
    return step && step.gain > 0
      ? [{ index, at, limits, step, units: units.steps[index]?.gain ?? null }]
      : [];
  });
}

/** Backlogs that cross a boundary are pooled and shared. Within one stint and month, time changes nothing. */
function timeBacklogs(
  timeline: Timeline,
  decisions: readonly Decision[],
  backlogs: Backlog[],
  questions: Question[],
): Map<number, Timing> {
  const timings = new Map<number, Timing>();
  for (const { rises, first, last, from } of backlogs) {
    const amount = pointsOf(rises);
    const [shared, ...more] = place(timeline, {
      figure: "points",
      amount,
      from,
      until: last.at,
      readingAt: last.at,
    });
    const countsLate = decisions.some(
      ({ kind, at, choice }) => kind === "backlog" && at === first.at && choice === "count-late",
    );
    if (!shared || more.length === 0 || countsLate) continue;
    for (const { index } of rises) timings.set(index, { from, readingAt: last.at });

    const units = unitsOf(rises.map((rise) => rise.units));
    questions.push({
      kind: "backlog",
      figure: "points",
      at: first.at,
      since: from,
      until: last.at,
      before: first.step.before.mark,
      amount,
      units,
    });
  }
  return timings;
}

/** The one function from the facts of a counter to what it earned, where, and what needs a decision. */
export function replay(facts: Facts): Replayed {
  const { checkpoint, readings, decisions } = facts;
  const [timeline, placeEarning] =
    typeof facts.timeline === "function"
      ? [null, facts.timeline]
      : [facts.timeline, place.bind(null, facts.timeline)];
  const cuts = new Cuts(readings.length);
  const samples = pointSamples(checkpoint, readings, timeline?.stints ?? []);
  const points = sift("points", checkpoint.points, samples, decisions, cuts);
  const units = sift(
    "units",
    checkpoint.units,
    unitSamples(readings, samples, points),
    decisions,
    cuts,
  );
  const rises = timeline ? risesOf(samples, points, units) : [];
  const backlogs = findBacklogs(rises, readings, units.steps, cuts);

  const questions = [...points.questions, ...units.questions].map((question) =>
    question.kind === "hold" && question.figure === "points"
      ? { ...question, units: samples.find(({ at }) => at === question.at)?.unitsRise ?? null }
      : question,
  );
  const timings = timeline && timeBacklogs(timeline, decisions, backlogs, questions);
  const excused = new Set(
    backlogs.filter(isPlausible).flatMap((backlog) => backlog.rises.map(({ index }) => index)),
  );
  const riseAt = new Map(rises.map((rise) => [rise.index, rise]));

  const lines: Line[] = [];
  const earnings = new Map<string, Earning>();
  const paces: Pace[] = [];
  let { pace } = checkpoint;
  const surges = new Map(pace.surge ? [[pace.surge.at, pace.surge]] : []);
  for (const [index, { at }] of readings.entries()) {
    const rise = riseAt.get(index);
    const paced = rise && followPace(pace, rise, excused.has(index), decisions);
    paces.push((pace = paced?.pace ?? pace));
    if (pace.surge) surges.set(pace.surge.at, pace.surge);
    const timing = timings?.get(index);
    const bounds = rise && timeline && handover(timeline, rise, timing?.from ?? rise.step.from);

    for (const [figure, step] of [
      ["points", points.steps[index]],
      ["units", units.steps[index]],
    ] as const) {
      if (!step) continue;
      const discarded = figure === "points" ? (paced?.discarded ?? 0) : 0;
      const unscored =
        discarded > 0
          ? [...step.unscored, { reason: "discarded" as const, amount: discarded, at }]
          : step.unscored;
      lines.push(...unscored.map((move) => unscoredLine(figure, at, move)));
      if (step.gain === 0) continue;
      const from = Math.max(
        Math.min(step.from, timing?.from ?? Infinity),
        bounds?.notBefore ?? -Infinity,
      );
      const readingAt = timing?.readingAt ?? at;
      const until = Math.min(readingAt, bounds?.notAfter ?? Infinity);
      // The parts of a backlog are shared as one, so that they round as one.
      const key = `${figure} ${from} ${until} ${readingAt}`;
      const amount = (earnings.get(key)?.amount ?? 0) + step.gain - discarded;
      earnings.set(key, { figure, amount, from, until, readingAt });
    }
  }

  function stateAfter(index: number): Checkpoint {
    const [sample, pointTrack, unitTrack, paceThen] = [
      samples[index],
      points.tracks[index],
      units.tracks[index],
      paces[index],
    ];
    if (!sample || !pointTrack || !unitTrack || !paceThen) return checkpoint;
    const seenUntil = readings.at(-1)?.at ?? sample.at;
    return {
      ...checkpoint,
      ...sample.inForce,
      at: sample.at,
      seenUntil,
      points: pointTrack,
      units: unitTrack,
      pace: paceThen,
    };
  }
  return {
    lines: [...lines, ...[...earnings.values()].flatMap(placeEarning)],
    questions: [...questions, ...surges.values()],
    latest: stateAfter(readings.length - 1),
    checkpoint: stateAfter(cuts.last()),
    belowMarkSince: points.belowMarkSince,
  };
}

import { createCalendar, monthOf, monthRange } from "@/lib/scoring/calendar";
import { startingCheckpoint } from "@/lib/scoring/replay/facts";
import { replay } from "@/lib/scoring/replay/replay";
import { pollTimes } from "./folding";
import { LIFETIME } from "./league";
import { seeded } from "./random";

// A model of folders, of what Folding@home makes of their WUs, and of the site's own downtime.
// It knows when each WU was really earned.

const HOUR = 3_600_000;
const DAY = 24 * HOUR;
const FAULTS = ["stall", "errors", "zeros", "stale", "spike", "downtime"];

/** From a card that needs a day for a WU to one that finishes two an hour. One in four folders pauses. */
function newFolder(random, from, to) {
  const ppd = Math.round(100_000 * 200 ** random());
  const unitMs = 20 * HOUR * (100_000 / ppd) ** 0.7;
  const pace = random.between(0.8, 1.2);
  const steady = random() >= 0.25;
  const units = [];
  let total = 0;
  for (let at = from - random() * unitMs; at < to;) {
    if (!steady && random() < unitMs / (4 * DAY)) at += random.between(2, 96) * HOUR;
    const took = unitMs * random.between(0.6, 1.4);
    const points = Math.round((ppd * pace * took * random.between(0.9, 1.1)) / DAY);
    units.push({ at: (at += took), points, total: (total += points) });
  }
  function totalsAt(time) {
    let [low, high] = [0, units.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (units[middle].at <= time) low = middle + 1;
      else high = middle;
    }
    return { points: LIFETIME + (units[low - 1]?.total ?? 0), units: 100 + low };
  }
  return { ppd, steady, totalsAt, largestUnit: Math.max(...units.map(({ points }) => points)) };
}

/** One fault at each month's end and opening, beginning within three days of it and lasting 1 to 72 hours. */
function newFaults(random, boundaries) {
  return boundaries.map((boundary) => {
    const from = boundary + random.between(-3, 1) * DAY;
    return {
      kind: random.pick(FAULTS),
      from,
      to: from + random.between(1, 72) * HOUR,
      size: 10 ** random.between(1, 4),
    };
  });
}

/** What upstream answers: totals, "error", or "down" if the site does not even ask. */
function replyAt(folder, faults, time) {
  const active = (kind) =>
    faults.find((fault) => fault.kind === kind && time >= fault.from && time < fault.to);
  if (active("downtime")) return "down";
  if (active("errors")) return "error";
  if (active("zeros")) return { points: 0, units: 0 };
  // A third of the replies come from a cache that is up to three hours old.
  const luck = seeded(time / 60_000 + folder.ppd)();
  const age = active("stale") && luck < 1 / 3 ? luck * 9 * HOUR : 0;
  const totals = folder.totalsAt(active("stall")?.from ?? time - age);
  const size = active("spike")?.size ?? 0;
  return {
    points: totals.points + Math.round(size * folder.ppd),
    units: totals.units + Math.round(size * 10),
  };
}

/** One folder's months, with months that open on the 3rd. */
export function newSeason(seed, months, { faulty = true } = {}) {
  const random = seeded(seed);
  const windows = months.map(createCalendar(3));
  const [from, to] = [
    windows[0].opensAt.getTime() - 6 * DAY,
    windows.at(-1).endsAt.getTime() + 6 * DAY,
  ];
  const folder = newFolder(random, from, to);
  const faults = faulty
    ? newFaults(
        random,
        windows.flatMap(({ opensAt, endsAt }) => [opensAt.getTime(), endsAt.getTime()]),
      )
    : [];
  const earnedIn = ({ opensAt, endsAt }) =>
    folder.totalsAt(endsAt.getTime()).points - folder.totalsAt(opensAt.getTime()).points;
  return {
    ...folder,
    from,
    to,
    windows,
    faults,
    earnedIn,
    replyAt: (time) => replyAt(folder, faults, time),
  };
}

/** Replays all that the polls of a season read, and gives what scored, and when. */
export function scoredIn(season) {
  const { from, to, ppd } = season;
  const limits = { ppd, holdMinimumPoints: 1_000_000, holdPpdFactor: 5 };
  const timeline = {
    calendar: createCalendar(3),
    stints: [{ id: 1, startedAt: new Date(from), endedAt: null }],
  };
  const checkpoint = startingCheckpoint(
    { ...season.totalsAt(from), settledAt: from, roseAt: from, hasRisen: false, awaitsMark: false },
    limits,
  );
  const readings = pollTimes(from, to).flatMap((at) => {
    const reply = season.replyAt(at);
    return typeof reply === "string" ? [] : [{ at, ...reply }];
  });
  const { lines } = replay({ checkpoint, readings, decisions: [], timeline });
  return lines.filter(({ stintId }) => stintId);
}

/** Each month's points. */
export function playSeason(season) {
  const scores = {};
  for (const { at, points } of scoredIn(season))
    scores[monthOf(new Date(at))] = (scores[monthOf(new Date(at))] ?? 0) + points;
  return scores;
}

/** Plays so many participant-months of steady folders, and as many folders who pause as come up among them. */
export function measureSeasons(participantMonths, { faulty }) {
  const months = monthRange("2031-01", "2031-05");
  const outcomes = [];
  for (
    let seed = 1;
    outcomes.filter(({ steady }) => steady).length < participantMonths;
    seed += 1
  ) {
    const season = newSeason(seed, months, { faulty });
    const scores = playSeason(season);
    for (const window of season.windows) {
      const truth = season.earnedIn(window);
      const error = Math.abs((scores[window.month] ?? 0) - truth);
      const isClose = error <= Math.max(truth / 100, season.largestUnit);
      outcomes.push({
        seed,
        month: window.month,
        steady: season.steady,
        error,
        share: error / truth,
        isClose,
      });
    }
  }
  return outcomes;
}

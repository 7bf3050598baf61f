import fc from "fast-check";
import { expect, test } from "vitest";
import { deal } from "@/lib/scoring/events/deal";
import { replayEntrant } from "@/lib/scoring/events/entrant";
import { originOf } from "@/lib/scoring/events/span";
import { difference } from "@/lib/scoring/replay/difference";

const HOUR = 3_600_000;
const span = { startsAt: 48 * HOUR, endsAt: 150 * HOUR, countsUntil: 150 * HOUR };
const courseOf = (times, more) => ({
  span,
  times,
  origin: originOf(span, times),
  followsPerson: false,
  areTeams: false,
  ...more,
});
const scored = (lines) =>
  lines.reduce((sum, { stintId, points }) => sum + (stintId ? points : 0), 0);

const step = fc.record({
  hours: fc.constantFrom(1, 1, 1, 1, 1, 2, 9, 30),
  gain: fc.constantFrom(0, 0, 0, 0, 1000, 700_000, 4_000_000),
  fault: fc.constantFrom(...Array(12).fill(null), "missing", "zero", "spike", "big spike", "drop"),
});

/** What the source shows, and what is stored of that. */
function play(steps) {
  const [times, movements] = [[46 * HOUR], [[46 * HOUR, 1e9, 500]]];
  let [points, units] = [1e9, 500];
  for (const { hours, gain, fault } of steps) {
    points += gain - (fault === "drop" ? 3e6 : 0);
    units += Number(gain > 0);
    const at = times.at(-1) + hours * HOUR + 7000;
    const shown = {
      missing: [null, null],
      zero: [0, 0],
      spike: [points + 2e6, units],
      "big spike": [points + 9e9, units],
    }[fault] ?? [points, units];
    times.push(at);
    if (String(shown) !== String(movements.at(-1).slice(1))) movements.push([at, ...shown]);
  }
  return { times, movements };
}

test("scoring only those who moved or are unsettled, from their checkpoints, equals a replay of everything", () => {
  const property = fc.property(
    fc.array(step, { minLength: 5, maxLength: 70, size: "max" }),
    fc.boolean(),
    (steps, followsPerson) => {
      const { times, movements } = play(steps);
      let [checkpoint, isUnsettled, stored] = [null, false, []];
      for (const [index, at] of times.entries()) {
        const known = movements.filter(([time]) => time <= at);
        const hasMoved = known.at(-1)[0] === at && known.at(-1)[1] !== null;
        if (at < span.startsAt || !(hasMoved || isUnsettled)) continue;
        const course = courseOf(times.slice(0, index + 1), { followsPerson });
        const from = known.findLastIndex(
          ([time, points]) => points !== null && time <= (checkpoint?.at ?? 0),
        );
        const replayed = replayEntrant(course, {
          checkpoint,
          movements: known.slice(Math.max(0, from)),
          decisions: [],
        });
        stored = [
          ...stored,
          ...difference(
            replayed.lines,
            stored.filter(({ readingAt }) => readingAt > (checkpoint?.at ?? 0)),
          ),
        ];
        ({ checkpoint, isUnsettled } = replayed);
      }
      const whole = replayEntrant(courseOf(times, { followsPerson }), {
        checkpoint: null,
        movements,
        decisions: [],
      });
      expect(difference(whole.lines, stored)).toEqual([]);
    },
  );
  fc.assert(property, { seed: 16, numRuns: Number(process.env.PROPERTY_RUNS ?? 100) });
});

/** Hourly totals from the start on. Gives what scored, and what was asked. */
function judge(lifetime, gains) {
  const times = [span.startsAt, ...gains.map((_, hour) => span.startsAt + (hour + 1) * HOUR)];
  let [points, units] = [lifetime, 1000];
  const movements = times.map((at, index) => [at, (points += gains[index - 1] ?? 0), (units += 1)]);
  const { lines, questions } = replayEntrant(courseOf(times), {
    checkpoint: null,
    movements,
    decisions: [],
  });
  return [scored(lines), questions.map(({ kind }) => kind)];
}

test.each([
  ["a laptop's owner buys the fastest card", 5e6, [2000, 2000, 4e6, 2e6], [6_004_000, []]],
  ["a farm's first hour", 3e11, [4e8, 5e8], [9e8, []]],
  ["someone rents ever more machines", 1e7, [2e7, 2e8, 1e9], [1.22e9, []]],
  ["a laptop gains a farm's month", 5e6, [2000, 5e8, 2000], [2000, ["hold"]]],
  ["a total doubles", 5e9, [1e6, 5e9], [1e6, ["hold"]]],
])("held only if out of all proportion: %s", (_, lifetime, gains, expected) => {
  expect(judge(lifetime, gains)).toEqual(expected);
});

test("dealing evens out the groups' output, and the idle even out their sizes", () => {
  const people = [90, 50, 40, 30, 30, 20, 10, 0, 0].map((weight) => ({ weight }));
  const dealt = [...deal(people, Array(3).fill({ weight: 0, members: 0 }))];
  const groups = [0, 1, 2].map((group) =>
    dealt.filter(([, place]) => place === group).map(([{ weight }]) => weight),
  );
  expect(groups.map((own) => [own.reduce((a, b) => a + b), own.length])).toEqual([
    [90, 3],
    [90, 3],
    [90, 3],
  ]);
});

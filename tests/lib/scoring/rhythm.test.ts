import { expect, test } from "vitest";
import { creditTimes, isStop, usualWaitMs } from "@/lib/scoring/rhythm";

const at = (hour) => new Date(Date.UTC(2031, 2, 3, hour));
const every = (hours) => (hour) => hour % hours === 0;
const nights = (hour) => hour % 24 < 8;
const weekdays = (hour) => hour % 168 < 120;
const WEEKS = 4 * 168;

/** Hourly readings. What is earned during a stall shows when it ends. */
function read(earnsAt, until, isStalled) {
  let [earned, shown] = [1000, 1000];
  return Array.from({ length: until + 1 }, (_, hour) => {
    if (earnsAt(hour)) earned += 10;
    if (!isStalled(hour)) shown = earned;
    return { at: at(hour), points: shown };
  });
}

/** Hours after the first weeks until a warning, if one comes within ten days. */
function warnedAfter(earnsAt, isStalled = () => false, lagHours = 0) {
  const others = creditTimes([read(every(2), WEEKS + 240, isStalled)]);
  const all = read(earnsAt, WEEKS + 240, (hour) => isStalled(hour) || isStalled(hour - lagHours));
  const usuals = [];
  for (let hours = 1; hours <= 240; hours += 1) {
    // Within a few hours of a credit there is nothing to work out.
    if (all[WEEKS + hours].points > all[WEEKS + hours - 3].points) continue;
    const own = all.slice(0, WEEKS + hours + 1);
    const from = own.findIndex(({ points }) => points === own.at(-1).points);
    usuals[from] ??= usualWaitMs(own.slice(0, from + 1));
    if (isStop({ from: at(from), until: at(WEEKS + hours) }, usuals[from], others)) return hours;
  }
}

const CARDS = [
  ["hourly", every(1), 6, 10],
  ["every 6 hours", every(6), 12, 20],
  ["every 28 hours", every(28), 56, 80],
  ["by night", nights, 30, 48],
  ["on weekdays", weekdays, 96, 130],
];

test.each(CARDS)(
  "a card that earns %s is warned when it stops, and only then",
  (_, earnsAt, soonest, latest) => {
    expect(warnedAfter(earnsAt)).toBeUndefined();
    const hours = warnedAfter((hour) => hour <= WEEKS && earnsAt(hour));
    expect(hours).toBeGreaterThanOrEqual(soonest);
    expect(hours).toBeLessThanOrEqual(latest);
    for (const length of [5, 20, 150]) {
      const isStalled = (hour) => hour > WEEKS + 3 && hour < WEEKS + 3 + length;
      expect(warnedAfter(earnsAt, isStalled, 2), `a stall of ${length} hours`).toBeUndefined();
    }
  },
);

test("one holiday or a run of missed readings is not a rhythm, and two credits are not either", () => {
  const hourly = read(every(1), 100, () => false);
  const holiday = read(
    (hour) => hour < 20 || hour > 70,
    100,
    () => false,
  );
  expect(usualWaitMs(holiday)).toBe(3_600_000);
  expect(usualWaitMs(hourly.filter((_, hour) => hour % 30 < 5))).toBe(3_600_000);
  expect(usualWaitMs(hourly.slice(0, 3))).toBeUndefined();
});

import { measureProjections, shareHeld } from "@/tests/support/projections";
import { measureSeasons } from "@/tests/support/season";
import { report, round } from "./measure";

export function benchAccuracy() {
  const percent = (part, all) =>
    `${round((100 * part.length) / all.length, 1)}% of ${round(all.length)}`;
  const outcomes = measureSeasons(1000, { faulty: true });
  for (const steady of [true, false]) {
    const all = outcomes.filter((outcome) => outcome.steady === steady);
    const close = all.filter(({ isClose }) => isClose);
    const worst = Math.max(0, ...all.filter(({ isClose }) => !isClose).map(({ share }) => share));
    report(
      steady ? close.length >= 0.99 * all.length : null,
      `Months within 1% or one WU of the truth, ${steady ? "steady folders" : "folders who pause"}`,
      `${percent(close, all)}; the worst of the rest is off by ${round(100 * worst, 1)}%`,
    );
  }
  const clean = measureSeasons(1000, { faulty: false });
  const exact = clean.filter(({ error }) => error === 0);
  report(
    exact.length === clean.length,
    "Months without a fault that are exact",
    percent(exact, clean),
  );
  const projections = measureProjections(300);
  const held = (among) => `${round(100 * shareHeld(projections.filter(among)))}%`;
  report(
    Math.abs(shareHeld(projections) - 0.8) <= 0.05,
    "Projected ranges that hold the final score",
    `${held(() => true)} of ${round(projections.length)}; steady teams ${held(({ steady }) => steady)}, ` +
      `teams with someone who pauses ${held(({ steady }) => !steady)}, in the last two days ${held(({ day }) => day >= 27)}`,
  );
}

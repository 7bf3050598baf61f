import { MOST_DAYS, project } from "@/lib/scoring/projection";
import { newSeason, scoredIn } from "./season";

const DAY = 86_400_000;

/** Teams of three simulated folders with handicaps. Each day's projection, and whether it held what they really earned. */
export function measureProjections(teams) {
  const outcomes = [];
  for (let team = 0; team < teams; team += 1) {
    const folders = [0, 1, 2].map((slot) => newSeason(1 + 3 * team + slot, ["2031-03"]));
    const [window] = folders[0].windows;
    const [opensAt, endsAt] = [window.opensAt.getTime(), window.endsAt.getTime()];
    const multiplied = (folder, points) => (points * 20_000_000) / folder.ppd;
    const lines = folders.flatMap((folder) =>
      scoredIn(folder)
        .filter(({ at }) => at >= opensAt)
        .map(({ at, points }) => ({ at, points: multiplied(folder, points) })),
    );
    const between = (from, to) =>
      lines.reduce((sum, { at, points }) => sum + (at > from && at <= to ? points : 0), 0);
    const truth = folders.reduce(
      (sum, folder) => sum + multiplied(folder, folder.earnedIn(window)),
      0,
    );
    for (let day = 2, now; (now = opensAt + (day + 0.3) * DAY) < endsAt; day += 1) {
      const days = Array.from({ length: Math.min(day, MOST_DAYS) }, (_, ago) =>
        between(now - (ago + 1) * DAY, now - ago * DAY),
      );
      const { low, high } = project(between(0, now), days, (endsAt - now) / DAY);
      outcomes.push({
        day,
        held: low <= truth && truth <= high,
        steady: folders.every((f) => f.steady),
      });
    }
  }
  return outcomes;
}

export const shareHeld = (outcomes) => outcomes.filter(({ held }) => held).length / outcomes.length;

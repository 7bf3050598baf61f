import { LIFETIME } from "@/tests/support/league";
import { median, report, round, secondsFor } from "./measure";
import { newSite } from "./sites";

/** Three scheduled polls in which everyone scores, then one in which nobody does. */
async function pollTimes(participants) {
  const site = await newSite(participants / 3, "2031-03-10T12:00:00Z");
  const polls = [];
  for (const [hour, units] of [1, 2, 3, 3].entries()) {
    site.upstream.fallback = () => ({ points: LIFETIME + units * 50_000, units: 100 + units });
    site.upstream.requestCounts = { stats: 0, bonus: 0 };
    const seconds = await secondsFor(() => site.tickAt(`2031-03-10T${12 + hour}:55:00Z`));
    polls.push({
      seconds,
      requests:
        (site.upstream.requestCounts.stats + site.upstream.requestCounts.bonus) / participants,
    });
  }
  await site.close();
  return {
    seconds: median(polls.slice(0, 3).map((poll) => poll.seconds)),
    scoring: polls[0].requests,
    idle: polls[3].requests,
  };
}

export async function benchPolls() {
  const [large, small] = [await pollTimes(3000), await pollTimes(300)];
  const ratio = large.seconds / small.seconds;
  report(
    large.seconds < 15 && ratio <= 12,
    "One poll of 3,000",
    `${round(large.seconds, 1)} s; ${round(ratio, 1)} × the ${round(small.seconds, 2)} s for 300`,
  );
  report(
    large.idle === 1 && large.scoring === 2,
    "Upstream requests a participant",
    `${large.idle} when idle, ${large.scoring} when scoring`,
  );
}

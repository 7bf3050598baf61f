import { median, report, round, secondsFor } from "./measure";
import { newSite, siteWithHistory } from "@/tests/support/large-site";

const NOW = new Date("2031-03-10T12:00:00Z");
/** By then each counter carries a whole day of recent gains, as on a site that has been running. */
const WARM_UP_POLLS = 24;
const TIMED_POLLS = 9;

/** Gives a function that runs the poll of an hour, with everyone at so many WUs past their start. */
async function pollerOf(site) {
  const marks = await site.rows(
    "select folding_name, mark_points::float8, mark_units from identities",
  );
  const starts = new Map(marks.map((row) => [row.folding_name, row]));
  return async (hour, units) => {
    site.upstream.fallback = ({ foldingName }) => {
      const { mark_points, mark_units } = starts.get(foldingName);
      return { points: mark_points + units * 40_000, units: mark_units + units };
    };
    site.upstream.requestCounts = { stats: 0, bonus: 0 };
    const seconds = await secondsFor(() => site.tickAt(NOW.getTime() + (hour * 60 + 55) * 60_000));
    const { stats, bonus } = site.upstream.requestCounts;
    return { seconds, requests: (stats + bonus) / starts.size };
  };
}

/**
 * Scheduled polls in which everyone scores, then one in which nobody does. The sites take turns, so
 * that noise falls on all alike.
 */
async function pollTimes(sites) {
  const scoringPolls = WARM_UP_POLLS + TIMED_POLLS;
  const pollers = await Promise.all(sites.map(pollerOf));
  const polls = sites.map(() => []);
  for (let hour = 0; hour <= scoringPolls; hour += 1) {
    for (const [index, poll] of pollers.entries())
      polls[index].push(await poll(hour, Math.min(hour + 1, scoringPolls)));
  }
  for (const site of sites) await site.close();
  return polls.map((own) => ({
    seconds: median(own.slice(WARM_UP_POLLS, -1).map((poll) => poll.seconds)),
    scoring: own.at(-2).requests,
    idle: own.at(-1).requests,
  }));
}

export async function benchPolls() {
  const [large, small] = await pollTimes([await newSite(1000, NOW), await newSite(100, NOW)]);
  const ratio = large.seconds / small.seconds;
  report(
    large.seconds < 15 && ratio <= 12,
    "One poll of 3,000",
    `${round(large.seconds, 2)} s; ${round(ratio, 1)} × the ${round(small.seconds, 2)} s for 300`,
  );
  report(
    large.idle === 1 && large.scoring === 2,
    "Upstream requests a participant",
    `${large.idle} when idle, ${large.scoring} when scoring`,
  );
}

export async function benchOldPolls() {
  const site = await siteWithHistory(1000, 60, { now: NOW, every: "1 day" });
  const [old, young] = await pollTimes([site, await newSite(1000, NOW)]);
  report(
    old.seconds <= 1.25 * young.seconds,
    "One poll of 3,000, five years against none",
    `${round(old.seconds / young.seconds, 2)} × (${round(old.seconds, 2)} and ${round(young.seconds, 2)} s)`,
  );
}

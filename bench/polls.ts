import { median, report, round, secondsFor } from "./measure";
import { newSite, siteWithHistory } from "@/tests/support/large-site";

const NOW = new Date("2031-03-10T12:00:00Z");
/** By then each counter carries a whole day of recent gains, as on a site that has been running. */
const WARM_UP_POLLS = 24;

/** Scheduled polls in which everyone scores, of which the last five are timed; then one in which nobody does. */
async function pollTimes(site, participants) {
  const marks = await site.rows(
    "select folding_name, mark_points::float8, mark_units from identities",
  );
  const starts = new Map(marks.map((row) => [row.folding_name, row]));
  const polls = [];
  for (let hour = 0; hour < WARM_UP_POLLS + 6; hour += 1) {
    const units = Math.min(hour + 1, WARM_UP_POLLS + 5);
    site.upstream.fallback = ({ foldingName }) => {
      const { mark_points, mark_units } = starts.get(foldingName);
      return { points: mark_points + units * 40_000, units: mark_units + units };
    };
    site.upstream.requestCounts = { stats: 0, bonus: 0 };
    const seconds = await secondsFor(() => site.tickAt(NOW.getTime() + (hour * 60 + 55) * 60_000));
    const { stats, bonus } = site.upstream.requestCounts;
    polls.push({ seconds, requests: (stats + bonus) / participants });
  }
  await site.close();
  return {
    seconds: median(polls.slice(-6, -1).map((poll) => poll.seconds)),
    scoring: polls.at(-2).requests,
    idle: polls.at(-1).requests,
  };
}

const timeNewSite = async (participants) =>
  pollTimes(await newSite(participants / 3, NOW), participants);

export async function benchPolls() {
  const [large, small] = [await timeNewSite(3000), await timeNewSite(300)];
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
  const [old, young] = [await pollTimes(site, 3000), await timeNewSite(3000)];
  report(
    old.seconds <= 1.25 * young.seconds,
    "One poll of 3,000, five years against none",
    `${round(old.seconds / young.seconds, 2)} × (${round(old.seconds, 2)} and ${round(young.seconds, 2)} s)`,
  );
}

import { DAY_MS, floorTime, HOUR_MS, shift } from "@/lib/core/time";
import { publishDraw } from "@/lib/events/draws/publish";
import { importSignUps } from "@/lib/events/entrants/import-sheet";
import { rule } from "@/lib/events/entrants/rulings";
import { requireEvent, type SiteEvent } from "@/lib/events/event";
import { createEvent } from "@/lib/events/planning/create";
import { isDue, listFeeds } from "@/lib/events/reading/feeds";
import { readFeed } from "@/lib/events/reading/read-feed";
import { advanceInSteps, listNeedy } from "@/lib/events/scoring/job";
import { saveSeries } from "@/lib/events/series/edit";
import { linkNames, loadLinking } from "@/lib/events/series/links";
import { listRounds } from "@/lib/events/series/table";
import { loadStandings } from "@/lib/events/standings";
import { COMMAND_LINE } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { readStored, store } from "@/lib/platform/settings/store";
import { POLL_MINUTE_MS } from "@/lib/scoring/calendar";
import { DIRECT_STEPS } from "@/lib/site/scheduler/direct";
import type { FakeProject } from "@/lib/sources/boinc/fake";
import type { FakeUpstream } from "@/lib/sources/fake-upstream";
import { BOINC_TEAM, DEMO_TEAM, DONORS, simulateSources } from "./event-cast";

const DAYS_OF_HISTORY = 8;
const GROUPS = ["Americas", "Europe and Africa", "Asia and Pacific"];

async function createEvents(app: App, since: Date, [primes, stars]: FakeProject[]): Promise<void> {
  const series = await saveSeries(app, COMMAND_LINE, {
    name: "Three-Project Cup",
    scale: "25 18 15 12 10 8 6 4 2 1",
    description: "A simulated series.",
  });
  const create = (name: string, from: number, to: number, more: object): Promise<SiteEvent> =>
    createEvent(app, COMMAND_LINE, {
      name,
      description: "A **simulated** event: none of these people or scores exist.",
      startsAt: shift(since, from * DAY_MS).toISOString(),
      endsAt: shift(since, to * DAY_MS).toISOString(),
      entry: "everyone",
      team: String(DEMO_TEAM),
      ...more,
    });
  const seriesId = series.id;
  await create("Protein Sprint", 1, 4, {
    seriesId,
    minDays: 2,
    minPoints: 1_000_000,
    tiers: "Silver: 5M\nGold: 20M",
  });
  for (const [project, name, from] of [
    [primes, "Prime Dash", 2],
    [stars, "Star Chase", 4],
  ] as const)
    await create(name, from, from + 2, {
      seriesId,
      kind: "boinc",
      url: project?.url,
      team: String(BOINC_TEAM),
      lateHours: 6,
    });
  const month = await create("Folding Month", 5, 41, {
    entry: "sign-up",
    groups: GROUPS,
    grouping: "chosen",
    minDays: 30,
    minPoints: 1_000_000,
    minUnits: 50,
    tiers: "Bronze: 1M\nSilver: 25M\nGold: 100M",
    goal: 5e9,
  });
  const rows = DONORS.slice(0, 48).map((name, line) => ({
    line,
    name,
    group: GROUPS[line % GROUPS.length] ?? "",
    contact: "",
  }));
  await importSignUps(app, COMMAND_LINE, month.id, rows);
}

/** What the organiser does once the first events are over. */
async function organise(app: App): Promise<void> {
  const rounds = await listRounds(app.db, 1);
  const { accounts } = await loadLinking(app.db, 1, rounds);
  for (const account of accounts) {
    const first = accounts.find(({ name }) => name === account.name.replace(" (BOINC)", ""));
    if (first && first !== account)
      await linkNames(app, COMMAND_LINE, 1, { first: first.id, second: account.id });
  }
  const sprint = await requireEvent(app.db, 1);
  const [, , third] = (await loadStandings(app.db, sprint, { limit: 3 })).rows;
  const reason = "A work server lost one WU (simulated).";
  await rule(app, COMMAND_LINE, third?.id ?? 0, {
    kind: "correction",
    points: 850_000,
    units: 1,
    reason,
    requestKey: "demo",
  });
  await publishDraw(app, COMMAND_LINE, sprint.id, { prizes0: 1, prizes1: 2, prizes2: 1 });
}

/** The real jobs' work, without the league's, whose time must not run twice. */
async function readAndScore(app: App, isScored: boolean): Promise<void> {
  for (const feed of await listFeeds(app, app.clock()))
    if (isDue(feed, app.clock())) await readFeed(app, COMMAND_LINE, feed, {});
  for (const { id } of isScored ? await listNeedy(app, app.clock()) : [])
    await advanceInSteps({ app, actor: COMMAND_LINE, steps: DIRECT_STEPS }, id);
}

/** Points the fake at the simulated entrants, and on the first start plays a series, a draw and the start of a month. */
export async function prepareDemoEvents(liveApp: App, upstream: FakeUpstream): Promise<void> {
  const { db } = liveApp;
  const now = liveApp.clock();
  const known = await readStored<string>(db, "demo-events-since");
  const since = known ? new Date(known) : shift(floorTime(now, DAY_MS), -DAYS_OF_HISTORY * DAY_MS);
  await store(db, "demo-events-since", since);
  let time: Date | undefined = known ? undefined : since;
  const app = { ...liveApp, clock: () => time ?? liveApp.clock() };
  const projects = simulateSources(upstream, since, app.clock);
  if (known) return;

  await createEvents(app, since, projects);
  for (let hour = 0; (time = shift(since, hour * HOUR_MS + POLL_MINUTE_MS)) < now; hour += 1) {
    await readAndScore(app, hour % 12 === 1);
    if (hour === 6.5 * 24) await organise(app);
  }
  time = undefined;
  await readAndScore(app, true);
}

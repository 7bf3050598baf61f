import { found } from "@/lib/core/refusal";
import { HOUR_MS, shift } from "@/lib/core/time";
import { findHardwareByName } from "@/lib/league/hardware/queries";
import { createParticipant } from "@/lib/league/participants/join";
import { listRoster } from "@/lib/league/participants/roster";
import { swapParticipants } from "@/lib/league/participants/swap";
import { requestChange } from "@/lib/league/requests/submit";
import { createTeam } from "@/lib/league/teams/edit";
import { loadCounters } from "@/lib/ledger/load-counters";
import { loadCalendar, openMonths } from "@/lib/ledger/opening";
import { noteGoodPoll } from "@/lib/ledger/polling/poll";
import { saveCounters } from "@/lib/ledger/save-counters";
import { COMMAND_LINE } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { readStored, store } from "@/lib/platform/settings/store";
import { write } from "@/lib/platform/write";
import { adjustScore } from "@/lib/review/adjustments/adjust";
import {
  monthBoundaries,
  monthEnd,
  monthOf,
  monthRange,
  monthStart,
  POLL_MINUTE_MS,
  shiftMonth,
} from "@/lib/scoring/calendar";
import { countContents } from "@/lib/site/contents";
import { runDueJobs, runNow } from "@/lib/site/scheduler/direct";
import type { FakeUpstream } from "@/lib/sources/fake-upstream";
import { bucketStarts } from "@/lib/standings/history/period";
import { EMBLEMS, FOLDERS, larsFeed, simulateFolder, TEAMS } from "./cast";

const MONTHS_OF_HISTORY = 12;
/** One poll in so many is skipped, to show what a missing reading looks like. */
const SKIP_EVERY = 211;

async function enrol(app: App): Promise<void> {
  await runNow(app, COMMAND_LINE, "lars");
  for (const [place, name] of TEAMS.entries()) {
    const team = await createTeam(app, COMMAND_LINE, {
      name,
      description: "A simulated team.",
      emblem: EMBLEMS[place],
    });
    for (const [index, folder] of FOLDERS.filter(({ teamName }) => teamName === name).entries()) {
      const hardware = found(await findHardwareByName(app.db, folder.hardwareName), "hardware");
      await createParticipant(app, COMMAND_LINE, {
        ...folder,
        teamId: team.id,
        hardwareId: hardware.id,
        captain: index === team.id % 3,
      });
    }
  }
}

/** Puts a stretch of hourly readings through the real rules, without 700 rounds of HTTP a month. */
async function pollHourly(
  app: App,
  upstream: FakeUpstream,
  from: Date,
  to: Date,
  setTime: (time: Date) => void,
): Promise<void> {
  const hourly = bucketStarts("hour", from, to)
    .map((hour) => shift(hour, POLL_MINUTE_MS))
    .filter((time) => time < to && Math.floor(time.getTime() / HOUR_MS) % SKIP_EVERY !== 0);
  await write(app, COMMAND_LINE, async (w) => {
    await openMonths(w);
    const times = [
      ...hourly,
      ...monthBoundaries(await loadCalendar(app, w.tx), from, shift(to, -1)),
    ].sort((a, b) => a.getTime() - b.getTime());
    const counters = await loadCounters(
      app,
      w.tx,
      (await listRoster(w.tx)).map((participant) => participant.identityId),
    );
    for (const at of times) {
      setTime(at);
      for (const counter of counters)
        counter.read(found(upstream.totals({ ...counter.identity, passkey: "" }), "folder"), at);
    }
    await saveCounters(w, counters);
    await noteGoodPoll(w.tx, app.clock());
  });
  setTime(to);
}

/** Points the fake at the simulated folders, and on the first start plays their past year. */
export async function prepareDemo(
  liveApp: App,
  upstream: FakeUpstream,
  onMonth: (month: string) => void,
): Promise<void> {
  const now = liveApp.clock();
  const since = new Date(
    (await readStored<string>(liveApp.db, "demo-since")) ??
      monthStart(shiftMonth(monthOf(now), -MONTHS_OF_HISTORY)),
  );
  await store(liveApp.db, "demo-since", since);
  let simulatedTime: Date | undefined;
  const app = { ...liveApp, clock: () => simulatedTime ?? liveApp.clock() };
  const folders = new Map(
    FOLDERS.map((folder) => [folder.foldingName, simulateFolder(folder, since)]),
  );
  // Any other name has a finished WU too, so that joining can be tried.
  upstream.fallback = ({ foldingName }) =>
    folders.get(foldingName)?.(app.clock()) ?? { points: 250_000, units: 3 };
  const setTime = (time: Date): void => {
    simulatedTime = time;
    upstream.larsRows = larsFeed(monthOf(time));
  };

  if ((await countContents(app.db)).hardware === 0) {
    setTime(since);
    await enrol(app);
    for (const [index, month] of monthRange(monthOf(since), monthOf(now)).entries()) {
      onMonth(month);
      const end = monthEnd(month) < now ? monthEnd(month) : now;
      const midway = new Date(
        Math.floor((monthStart(month).getTime() + end.getTime()) / 2 / HOUR_MS) * HOUR_MS,
      );
      await pollHourly(app, upstream, monthStart(month), midway, setTime);
      if (index % 5 === 2) await swapParticipants(app, COMMAND_LINE, 3, 6 + 3 * (index % 3));
      if (index % 4 === 0) {
        const reason = "A work server lost one WU (simulated).";
        await adjustScore(app, COMMAND_LINE, {
          participantId: 1,
          month,
          mode: "add",
          points: 1_850_000,
          units: 1,
          reason,
          requestKey: month,
        });
      }
      await pollHourly(app, upstream, midway, end, setTime);
      await runDueJobs(app);
    }
    const asker = {
      role: "participant",
      name: FOLDERS[0]?.displayName ?? "",
      participantId: 1,
    } as const;
    await requestChange(app, asker, { liveStatsLink: "https://example.org/simulated" }, true);
  }
  setTime(now);
  simulatedTime = undefined;
}

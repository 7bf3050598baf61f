import { describe, expect, test } from "vitest";
import { durableHolder, leaseIsHeld, takeLease } from "@/lib/platform/jobs/lease";
import { finishDueJobs, runDueJobs } from "@/lib/site/scheduler/direct";
import { inngestFor } from "@/tests/support/inngest";
import { ADMIN } from "@/tests/support/league";
import { until } from "@/tests/support/server";
import { newLeague } from "@/tests/support/vitest";

async function withPeople(count, options) {
  const league = await newLeague(options);
  const people = [];
  while (people.length < count) people.push(await league.join());
  await runDueJobs(league.app);
  league.upstream.requestCounts = { stats: 0, bonus: 0, lars: 0 };
  return { league, app: league.app, people };
}

/** Starts `work`, and returns once upstream is keeping its first request waiting. */
async function whileSlow(league, work) {
  const faults = [{ delayMs: 700 }];
  league.upstream.fault = () => faults.shift();
  const running = work();
  await until(() => faults.length === 0);
  return { running };
}

const RUNNERS = {
  "the timer": async (league) => () => runDueJobs(league.newInstance()),
  Inngest: async (league) => {
    const inngest = await inngestFor(league);
    return () => inngest.cron();
  },
  "a waiting caller": async (league) => () => finishDueJobs(league.app, ADMIN),
};

describe.each(Object.keys(RUNNERS))("%s", (runner) => {
  test("leaves a poll that the API is running alone: 14 participants cost 28 requests", async () => {
    const { league } = await withPeople(14);
    const tick = await RUNNERS[runner](league);
    const { running } = await whileSlow(league, () => league.poll());
    await tick();
    expect(await running).toEqual({ summary: "Read 14 participants." });
    expect(league.upstream.requestCounts).toMatchObject({ stats: 14, bonus: 14 });
  });

  test("runs the other jobs when one cannot say whether it is due, and reports that once", async () => {
    const { league, people } = await withPeople(1);
    const tick = await RUNNERS[runner](league);
    await league.rows("insert into settings values ('discord', 'not JSON')");
    league.earn(people[0], 10);
    league.setTime("2031-03-11T12:55:00Z");
    await tick();
    await tick();
    expect((await league.score(people[0])).points).toBe(10);
    expect(
      await league.rows(
        "select kind, status from job_runs where updated_at > '2031-03-11T00:00Z' order by 1",
      ),
    ).toEqual([
      { kind: "notify", status: "failed" },
      { kind: "poll", status: "done" },
      { kind: "tidy", status: "done" },
    ]);
    expect(league.logs.filter((line) => line.includes("whether a job is due"))).toHaveLength(1);
  });

  test("gives other jobs a turn between polls that each take over an hour", async () => {
    const { league } = await withPeople(1, { now: "2031-03-10T12:00:00Z" });
    const tick = await RUNNERS[runner](league);
    await league.tickAt("2031-03-10T12:55:00Z");
    league.setTime("2031-03-11T00:55:00Z");
    // A read is stamped as it ends, so only someone who is not read keeps a further poll due.
    let polls = 0;
    league.upstream.fault = () => {
      if (++polls <= 3) league.advance(61);
      return { status: 403 };
    };
    await tick();
    const runs = await league.rows(
      "select kind from job_runs where started_at > '2031-03-11T00:00Z' order by started_at, kind desc",
    );
    expect(runs.map(({ kind }) => kind)).toEqual(["poll", "tidy", "poll", "poll", "poll"]);
  });
});

test("a waiting caller returns only when the run under way has ended", async () => {
  const { league, app, people } = await withPeople(1);
  league.earn(people[0], 10);
  const { running } = await whileSlow(league, () => league.tickAt("2031-03-10T12:55:00Z"));
  expect(await finishDueJobs(app, ADMIN)).toEqual([]);
  expect((await league.score(people[0])).points).toBe(10);
  await running;
});

test("a poll asked for during another one sees what was earned since that began", async () => {
  const { league, people } = await withPeople(1);
  const { running } = await whileSlow(league, () => league.tickAt("2031-03-10T12:55:00Z"));
  league.earn(people[0], 10);
  await league.poll();
  expect((await league.score(people[0])).points).toBe(10);
  await running;
});

test("the lease of a crashed process, or of a run that Inngest lost, expires", async () => {
  const { league, app } = await withPeople(1);
  await takeLease(app, durableHolder("lost"));
  league.advance(14);
  expect(await takeLease(app, "process")).toBe(false);
  league.advance(2);
  expect(await takeLease(app, "process")).toBe(true);
  expect(await leaseIsHeld(app)).toBe(true);
  await league.rows("update leases set renewed_at = renewed_at - interval '11 seconds'");
  expect(await leaseIsHeld(app)).toBe(false);
});

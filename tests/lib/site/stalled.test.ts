import { expect, test } from "vitest";
import { checkJobs } from "@/lib/site/doctor/jobs";
import { checkHealth } from "@/lib/site/health";
import { runDueJobs } from "@/lib/site/scheduler/direct";
import { inngestFor } from "@/tests/support/inngest";
import { newLeague } from "@/tests/support/vitest";

const WELL = { status: "ok", lastGoodPoll: null };

test("a site that Inngest never reaches says so after two hours, until it does", async () => {
  const league = await newLeague();
  const inngest = await inngestFor(league);
  const { app } = inngest;
  await league.join();
  league.advance(120);
  expect(await checkHealth(app)).toEqual(WELL);
  // A poll through the API does not close months, so it must not hide the stall.
  await league.poll();
  const warning = expect.stringMatching(/^Jobs have not run for 2 h 1 min.*Deployment Protection/);
  expect(await checkHealth(app)).toEqual({
    status: "ok",
    lastGoodPoll: league.now,
    jobsLastRun: null,
    warning,
  });
  expect(await checkJobs(app)).toEqual(["problem", warning]);
  await inngest.cron();
  expect(await checkHealth(app)).toEqual({ status: "ok", lastGoodPoll: league.now });
  expect(await checkJobs(app)).toEqual(["ok", "Inngest runs them."]);
});

test.each(["the timer", "Inngest"])(
  "an empty site has nothing to run, and is well for as long as %s looks",
  async (runner) => {
    const league = await newLeague();
    const tick =
      runner === "Inngest"
        ? await inngestFor(league).then((inngest) => () => inngest.cron())
        : () => runDueJobs(league.app);
    for (let hour = 0; hour < 4; hour += 1) {
      league.advance(60);
      expect(await checkHealth(league.app)).toEqual(WELL);
      await tick();
    }
    const jobsLastRun = league.now;
    league.advance(121);
    expect(await checkHealth(league.app)).toMatchObject({ ...WELL, jobsLastRun });
    expect(await checkJobs(league.app)).toEqual(["note", expect.stringContaining("2 h 1 min")]);
  },
);

test("runs under a clock that was ahead do not hide a stall", async () => {
  const league = await newLeague();
  await league.tickAt("2031-03-10T12:00:00Z");
  for (const time of ["2031-03-12T12:00:00Z", "2031-03-12T13:00:00Z"]) await league.tickAt(time);
  league.setTime("2031-03-10T15:00:00Z");
  expect((await checkHealth(league.app)).warning).toMatch(/^Jobs have not run for 3 h 0 min/);
});

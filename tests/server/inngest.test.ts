import { expect, test } from "vitest";
import { retireParticipant } from "@/lib/league/participants/retire";
import { asAdmin } from "../support/actions";
import { FakeInngest } from "../support/inngest";
import { ADMIN } from "../support/league";
import { basic, startServer, until } from "../support/server";
import { newLeague } from "../support/vitest";

async function setUp(env) {
  const inngest = await FakeInngest.start();
  const league = await newLeague();
  league.stops.push(inngest.eventApi.stop);
  const server = await startServer(league, { ...inngest.env, ...env });
  inngest.connect(`${server.url}/api/inngest`, fetch);
  return {
    inngest,
    league,
    server,
    runs: (kind) =>
      league.rows(`select status, summary from job_runs where kind = '${kind}' order by due_at`),
  };
}

test("unsigned calls are refused, registration included", async () => {
  const { server, inngest } = await setUp();
  for (const method of ["GET", "POST", "PUT"]) {
    const { status } = await server.get("/api/inngest?fnId=folding-league-dispatch&stepId=step", {
      method,
      body: method === "GET" ? undefined : "{}",
    });
    expect([method, status]).toEqual([method, 401]);
  }
  expect(inngest.eventApi.received).toEqual([]);
});

test("a signed registration lists the functions, with their cron, limits and failure handlers", async () => {
  const { inngest } = await setUp();
  const body = JSON.stringify({ url: inngest.url });
  const response = await fetch(inngest.url, {
    method: "PUT",
    body,
    headers: { ...inngest.signedHeaders(body), "x-inngest-sync-kind": "in_band" },
  });
  const job = (id) => [
    { id: `folding-league-${id}`, concurrency: { limit: 1 }, throttle: { period: "1m" } },
    { id: `folding-league-${id}-failure` },
  ];
  expect((await response.json()).functions).toMatchObject([
    { triggers: [{ cron: "TZ=UTC 55 * * * *" }, { cron: "TZ=UTC 0 0 * * *" }, {}] },
    ...["poll", "rollover", "chore"].flatMap(job),
  ]);
});

test("an admin's poll goes through Inngest in batches, and skips whoever is deleted meanwhile", async () => {
  const { inngest, league, server, runs } = await setUp({ UPSTREAM_REQUESTS_PER_SECOND: "0" });
  const hardware = await league.hardware();
  const people = [];
  for (let index = 0; index < 102; index += 1) people.push(await league.join({ hardware }));
  for (const person of people) league.earn(person, 10);
  league.advance(1);
  await (await asAdmin(server)).must("runJob", { intent: "poll" });
  await until(() => inngest.eventApi.received.length > 0);
  expect(await runs("poll")).toEqual([{ status: "queued", summary: null }]);

  let leaver = people.at(-1);
  inngest.beforeStep = async (functionId, run) => {
    if (functionId !== "poll" || Object.keys(run.steps).length !== 3 || !leaver) return;
    await retireParticipant(league.app, ADMIN, leaver.id);
    league.earn(leaver, 999);
    leaver = undefined;
  };
  await inngest.drain();
  expect(await runs("poll")).toEqual([{ status: "done", summary: "Read 101 participants." }]);
  expect((await league.standings()).totals.points).toBe(1020);
});

test("a failing step is retried and then recorded by the failure handler; a refusal is not retried", async () => {
  const { inngest, league, server, runs } = await setUp();
  const ann = await league.join();
  league.earn(ann, 10);
  league.advance(55);
  await league.rows("alter table entries add constraint broken check (points < 0)");
  league.upstream.requestCounts.stats = 0;
  await inngest.cron();
  expect(league.upstream.requestCounts.stats).toBe(4);
  expect(await runs("poll")).toEqual([
    { status: "failed", summary: expect.stringContaining("broken") },
  ]);
  await league.rows("alter table entries drop constraint broken");
  league.advance(5);
  await inngest.cron();
  expect((await league.score(ann)).points).toBe(10);

  const admin = await asAdmin(server);
  const { text } = await admin.must("importRoster", {
    pasted: `Team,Folding name,Passkey,Category,Hardware\nT,unknown,${"a".repeat(32)},Wildcard,${ann.hardware.name}`,
  });
  await admin.must("importRoster", {
    intent: "import",
    rosterToken: /"sealed":"([^"]*)"/.exec(text)[1],
  });
  await until(() => inngest.eventApi.received.length > 0);
  const attempts = [];
  inngest.beforeStep = async (_, run) => attempts.push(run.attempt);
  await inngest.drain();
  expect(Math.max(...attempts)).toBe(0);
  expect(await runs("roster")).toEqual([
    { status: "failed", summary: expect.stringContaining("Line 2") },
  ]);
  expect(inngest.traffic.join()).not.toContain("a".repeat(32));
});

test("the admin pages say when jobs have stalled, and a form or either API wakes Inngest", async () => {
  const { inngest, league, server } = await setUp();
  await league.join();
  league.advance(121);
  const announced = async () => {
    const [{ json }] = await until(
      () => inngest.eventApi.received.length > 0 && inngest.eventApi.received.splice(0),
    );
    return json[0].name;
  };
  const admin = await asAdmin(server);
  expect(await announced()).toBe("league/poll.due");
  await server.api("POST", "/teams", { teamName: "Old" });
  expect(await announced()).toBe("league/poll.due");

  const warning = "Jobs have not run for 2 h 1 min";
  for (const page of ["/admin", "/admin/teams"])
    expect((await admin.open(page)).text).toContain(warning);
  const health = await server.get("/api/health");
  expect([health.status, (await health.json()).warning]).toEqual([
    200,
    expect.stringContaining(warning),
  ]);

  // A retry that the API's own run leaves behind needs a wake too.
  await league.rows("alter table identities add constraint broken check (false) not valid");
  await server.get("/api/v1/jobs/run", { method: "POST", headers: basic() });
  expect(await announced()).toBe("league/work.requested");
  expect((await admin.open("/admin")).text).not.toContain("Jobs have not run");
});

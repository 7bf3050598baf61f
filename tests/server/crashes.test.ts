import postgres from "postgres";
import { expect, test } from "vitest";
import { asAdmin } from "../support/actions";
import { adoptEmbedded, EMBEDDED } from "../support/embedded";
import { startServer, until } from "../support/server";
import { newLeague } from "../support/vitest";

/** Holds a table, so that a transaction stops half-way when it gets there. */
async function blockAt(url, table) {
  const sql = postgres(url, { max: 1 });
  await sql.unsafe(`begin; lock ${table} in share mode`);
  return {
    reached: () =>
      until(
        async () =>
          (
            await sql`select from pg_locks where not granted and relation = ${table}::regclass and database = (select oid from pg_database where datname = current_database())`
          ).length > 0,
      ),
    release: () => sql.end({ timeout: 0 }),
  };
}

test.each([
  ["a poll", "daily_totals", "2031-03-31T12:55:00Z"],
  ["a close", "placings", "2031-04-01T00:00:00Z"],
])(
  "kill -9 during %s loses and doubles nothing, with two instances taking over",
  async (_, table, time) => {
    const league = await newLeague({ now: "2031-03-31T12:00:00Z" });
    const people = [await league.join({ multiplier: 2 }), await league.join()];
    for (const person of people) league.earn(person, 100);
    league.setTime(time);
    const block = await blockAt(league.env.DATABASE_URL, table);
    const doomed = await startServer(league);
    await block.reached();
    await doomed.stop("SIGKILL");
    await block.release();
    expect(await league.result("2031-03")).toBeUndefined();

    league.setTime("2031-04-01T00:01:00Z");
    await Promise.all([startServer(league), startServer(league)]);
    expect(await until(() => league.result("2031-03"))).toMatchObject({
      revision: 1,
      totals: { points: 200, multiplied: 300, units: 2 },
    });
    expect(await league.rows("select from entries")).toHaveLength(2);
  },
);

test("Postgres killed during a poll and during an admin's write comes back, with nothing half done", async () => {
  const league = await newLeague();
  const server = await startServer(league, EMBEDDED);
  const embedded = await adoptEmbedded(league);
  const admin = await asAdmin(server);
  const ann = await league.join();

  async function killAt(table, start) {
    const block = await blockAt(embedded.url, table);
    const outcome = start();
    await block.reached();
    const { pid } = embedded.running();
    // As when the machine's memory runs out: the backends go without a word too.
    const backends = await league.rows("select pid from pg_stat_activity");
    // One that has already ended by itself is no error.
    await Promise.allSettled(
      [{ pid }, ...backends].map(async (victim) => process.kill(victim.pid, "SIGKILL")),
    );
    await block.release();
    await until(async () => embedded.running()?.ready && (await server.get("/api/health")).ok);
    return outcome;
  }

  league.earn(ann, 100);
  await killAt("daily_totals", () => league.advance(55));
  league.advance(5);
  await until(async () => (await league.score(ann)).points === 100);

  const adjustment = {
    participantId: ann.id,
    month: "2031-03",
    mode: "add",
    points: 7,
    reason: "Test",
    requestKey: "once",
    intent: "apply",
  };
  expect((await killAt("audit_events", () => admin.act("adjust", adjustment))).error).toContain(
    "Something went wrong",
  );
  expect((await league.score(ann)).points).toBe(100);
  await admin.must("adjust", adjustment);
  expect((await league.score(ann)).points).toBe(107);
  expect(server.hasEnded()).toBe(false);
});

test("while the database is down, health says 503 and visitors get the last standings or a notice", async () => {
  const league = await newLeague();
  await league.earnAndPoll(await league.join(), 4321);
  const server = await startServer(league);
  await server.text("/");
  const name = league.env.DATABASE_URL.split("/").pop();
  const sql = postgres(process.env.TEST_POSTGRES_URL, { max: 1 });
  league.stops.push(() => sql.end());
  await sql.unsafe(`alter database ${name} allow_connections false`);
  await sql`select pg_terminate_backend(pid, 5000) from pg_stat_activity where datname = ${name}`;

  league.advance(5);
  const statuses = await Promise.all(
    ["/api/health", "/", "/teams/1", "/folding/stats", "/folding/actuator/health", "/login"].map(
      async (path) => (await server.get(path)).status,
    ),
  );
  const pages = [await server.text("/"), await server.text("/teams/1"), await server.text("/join")];
  await sql.unsafe(`alter database ${name} allow_connections true`);
  expect(statuses).toEqual([503, 200, 503, 503, 503, 503]);
  expect(pages).toEqual([
    expect.stringContaining("4,321"),
    expect.stringMatching(/^The league is unavailable/),
    expect.stringMatching(/^The league is unavailable/),
  ]);
  await until(async () => (await server.get("/teams/1")).ok);
  expect(await server.json("/api/health")).toEqual({
    status: "ok",
    lastGoodPoll: "2031-03-10T12:01:00.000Z",
  });
});

test("an upstream that hangs, trickles or floods fails its participant alone", async () => {
  const league = await newLeague({ env: { UPSTREAM_TIMEOUT_SECONDS: "1" } });
  const faults = ["hang", "trickle", "flood"];
  for (const name of [...faults, "healthy"]) league.earn(await league.join({ name }), 10);
  league.upstream.fault = ({ foldingName }) => faults.find((fault) => fault === foldingName);
  const server = await startServer(league);
  const pointsAfterPoll = async () => (
    await server.api("POST", "/stats/manual/update"),
    (await server.json("/folding/stats/summary")).totalPoints
  );
  expect(await pointsAfterPoll()).toBe(10);
  league.upstream.fault = () => undefined;
  expect(await pointsAfterPoll()).toBe(40);
});

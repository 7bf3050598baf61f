import { expect, onTestFinished, test } from "vitest";
import { parseConfig } from "@/lib/core/config";
import { updateParticipant } from "@/lib/league/participants/edit";
import { approveForNextMonth } from "@/lib/league/requests/decide";
import { requestChange } from "@/lib/league/requests/submit";
import { extendSeries, isSwitching } from "@/lib/ledger/series";
import { checkStats } from "@/lib/site/doctor/upstream";
import { createUpstream } from "@/lib/sources/create";
import { FakeUpstream } from "@/lib/sources/fake-upstream";
import { ADMIN, asParticipant, LIFETIME } from "@/tests/support/league";
import { newLeague } from "@/tests/support/vitest";

const WAYS = [
  ["stats", "user", -7000],
  ["user", "stats", -7000],
];
const PATHS = { stats: ["stats", "bonus"], user: ["user"] };

async function setUp(from, surplus, now) {
  const league = await newLeague({ now, env: { STATS_ENDPOINT: from } });
  league.upstream.userSurplus = { points: surplus, units: surplus / 1000 };
  const ann = await league.join();
  const instances = {};
  return {
    league,
    ann,
    use: (STATS_ENDPOINT) =>
      void (league.app = instances[STATS_ENDPOINT] ??= league.newInstance({ STATS_ENDPOINT })),
    fail: (name, fault) =>
      void (league.upstream.fault = ({ endpoint }) =>
        PATHS[name].includes(endpoint) ? fault : undefined),
    /** Earns 100 points and a WU, polls, and gives the score. */
    async hour(person = ann) {
      league.advance(59);
      await league.earnAndPoll(person, 100);
      const { points, units } = await league.score(ann);
      return [points, units];
    },
  };
}

test.each(WAYS)(
  "%s to %s and back, %i apart, credits just what was earned",
  async (from, to, surplus) => {
    const { league, ann, use, hour } = await setUp(from, surplus);
    expect(await hour()).toEqual([100, 1]);
    use(to);
    expect([await hour(), await hour()]).toEqual([
      [200, 2],
      [300, 3],
    ]);
    const before = league.upstream.requestCounts[from];
    expect(await hour()).toEqual([400, 4]);
    expect(league.upstream.requestCounts[from]).toBe(before);
    use(from);
    expect([await hour(), await hour()]).toEqual([
      [500, 5],
      [600, 6],
    ]);
    // The switch falls on the reading that closes a passkey.
    use(to);
    league.earn(ann, 100);
    const fresh = league.donor();
    await updateParticipant(league.app, ADMIN, ann.id, fresh);
    expect(await hour(fresh)).toEqual([800, 8]);
    expect(await league.questions()).toEqual([]);
  },
);

test.each([
  ["stats", "user", { status: 503 }],
  ["user", "stats", { totals: { points: 0, units: 0 } }],
  ["stats", "user", { totals: { points: LIFETIME - 50, units: 90 } }],
])(
  "%s to %s, while the former gives %j: scoring goes on, and the hour follows",
  async (from, to, fault) => {
    const { use, fail, hour } = await setUp(from, 7000);
    await hour();
    use(to);
    fail(from, fault);
    expect([await hour(), await hour()]).toEqual([
      [100, 1],
      [200, 2],
    ]);
    fail(from, undefined);
    expect([await hour(), await hour()]).toEqual([
      [400, 4],
      [500, 5],
    ]);
  },
);

test.each(WAYS)(
  "%s has vanished: %s carries on, and after a day is read alone",
  async (from, to, surplus) => {
    const { league, use, fail, hour } = await setUp(from, surplus);
    await hour();
    fail(from, { status: 404 });
    use(to);
    expect([await hour(), await hour()]).toEqual([
      [100, 1],
      [200, 2],
    ]);
    league.advance(24 * 60);
    await hour();
    const before = league.upstream.requestCounts[from];
    expect(await hour()).toEqual([400, 4]);
    expect(league.upstream.requestCounts[from]).toBe(before);
  },
);

test("no single bad reply, nor an update between two requests, sets the difference", async () => {
  const upstream = await FakeUpstream.start();
  onTestFinished(() => upstream.stop());
  upstream.userSurplus = { points: 7000, units: 7 };
  const ann = { foldingName: "Ann", passkey: "a" };
  const known = { points: { floor: 50_000, last: 50_000 }, units: { floor: 100, last: 100 } };
  const disturbances = [
    () => ({ totals: { points: 0, units: 0 } }),
    () => ({ totals: { points: 50_000, units: 100 } }),
    () => ({ totals: { points: 90_000, units: 900 } }),
    () => ({ status: 403 }),
    () => void upstream.earn(ann, 100),
  ];
  for (const endpoint of ["user", "stats"]) {
    const { stats } = createUpstream(
      parseConfig({
        ...upstream.settings,
        STATS_ENDPOINT: endpoint,
        UPSTREAM_REQUESTS_PER_SECOND: "0",
      }),
    );
    const onUser = {
      points: { endpoint: "user", offset: -7000 },
      units: { endpoint: "user", offset: -7 },
    };
    for (const disturb of disturbances)
      for (let nth = 1; nth <= 6; nth += 1) {
        upstream.set(ann, { points: 50_100, units: 101 });
        let [seen, series, stored] = [0, endpoint === "stats" ? onUser : {}];
        upstream.fault = () => (++seen === nth ? disturb() : undefined);
        for (const at of [1, 2]) {
          const { value } = await (
            isSwitching(series, endpoint) ? stats.readBoth : stats.readTotals
          )(ann, {});
          if (value) [stored, series] = extendSeries(series, { ...value, endpoint }, at, known);
          upstream.fault = () => undefined;
        }
        expect(stored, `${endpoint}, ${disturb}, request ${nth}`).toEqual(upstream.totals(ann));
      }
  }
});

test("a hold and a drop that wait for the organiser outlast a switch", async () => {
  const { league, ann, use, fail, hour } = await setUp("stats", 7000);
  const bo = await league.join();
  league.earn(bo, 900_000_000);
  league.earn(ann, -5000, 0);
  for (const hours of [4, 4, 4]) await hour().then(() => league.advance(hours * 60));
  const asked = await league.questions();
  expect(asked.map(({ kind }) => kind).sort()).toEqual(["drop", "hold"]);
  fail("stats", { status: 404 });
  use("user");
  await hour();
  expect((await league.questions()).map(({ id }) => id)).toEqual(asked.map(({ id }) => id));
  await league.decide("hold", "accept");
  expect([(await league.score(bo)).points, (await league.score(ann)).points]).toEqual([
    900_000_000, 0,
  ]);
});

test("several rows of WUs are followed across a switch and back", async () => {
  const { league, ann, use, hour } = await setUp("stats", 7000);
  league.upstream.fault = ({ endpoint }) =>
    endpoint === "bonus"
      ? { json: [{ finished: 3 }, { finished: league.upstream.totals(ann).units }] }
      : undefined;
  const scores = [await hour()];
  for (const endpoint of ["user", "stats"]) {
    use(endpoint);
    scores.push(await hour(), await hour());
  }
  expect(scores.map(([, units]) => units)).toEqual([1, 2, 3, 4, 5]);
});

test.each([
  ["stats", "user", "2031-03-31T22:55"],
  ["user", "stats", "2031-04-04T00:55"],
])("a passkey approved for next month, with %s changed to %s at %s", async (from, to, switchAt) => {
  const { league, ann, use, hour } = await setUp(from, 7000, "2031-03-31T21:00:00Z");
  const fresh = league.donor(ann.foldingName, "f".repeat(32));
  const id = await requestChange(league.app, asParticipant(ann), { passkey: fresh.passkey }, false);
  await approveForNextMonth(league.app, ADMIN, id);
  for (const time of [
    "2031-03-31T21:55",
    "2031-03-31T22:55",
    "2031-03-31T23:55",
    "2031-04-04T00:55",
  ]) {
    if (time === switchAt) use(to);
    await league.tickAt(`${time}:00Z`);
  }
  expect([await hour(fresh), await hour(fresh)]).toEqual([
    [100, 1],
    [200, 2],
  ]);
  const [{ points }] = await league.rows(
    "select max(mark_points - start_points)::int as points from identities",
  );
  expect(points).toBe(200);
});

test("doctor compares the two, and an applicant is not blamed for a vanished endpoint", async () => {
  const { league, fail } = await setUp("stats", 0);
  expect(await checkStats(league.app)).toEqual(["ok", expect.stringContaining("/user agrees")]);
  league.upstream.userSurplus = { points: 5, units: 1 };
  expect(await checkStats(league.app)).toEqual([
    "note",
    expect.stringContaining(
      "5,000,000,000 points and 100 WUs, but /user gives 5,000,000,005 points and 101 WUs",
    ),
  ]);
  fail("user", { status: 404 });
  expect(await checkStats(league.app)).toEqual(["note", expect.stringContaining("HTTP 404")]);
  fail("stats", { status: 404 });
  expect(await checkStats(league.app)).toEqual([
    "problem",
    expect.stringContaining("set STATS_ENDPOINT=user"),
  ]);
  await expect(league.join()).rejects.toMatchObject({ code: "UPSTREAM_FAILED" });
});

import { expect, onTestFinished, test, vi } from "vitest";
import { monthRange } from "@/lib/scoring/calendar";
import { runDueJobs } from "@/lib/site/scheduler/direct";
import { FakeInngest } from "@/tests/support/inngest";
import { LIFETIME, passkeyOf } from "@/tests/support/league";
import { newLeague } from "@/tests/support/vitest";
import { NAMES, playYear, SPIKE, TOUCHED, trueTotals } from "@/tests/support/year";

const MONTHS = monthRange("2031-01", "2031-12");
const LEDGER = [
  "readings",
  "entries",
  "stints",
  "unscored_gains",
  "questions",
  "decisions",
  "checkpoints",
  "months",
  "results",
  "placings",
];

async function playThroughInngest() {
  const inngest = await FakeInngest.start();
  onTestFinished(inngest.eventApi.stop);
  Object.assign(process.env, inngest.env);
  vi.resetModules();
  const { createInngestHandler } = await import("@/inngest/serve");
  const league = await newLeague({ env: inngest.env });
  let current;
  inngest.connect(
    "http://127.0.0.1/api/inngest",
    createInngestHandler(() => current),
  );
  inngest.deliveries = 2;
  await playYear(league, { faults: true, tick: (app) => ((current = app), inngest.cron()) });
  return { league, traffic: inngest.traffic };
}

test("a year of faults loses nothing, by the timer and through Inngest alike", async () => {
  const [clean, faulty] = [await newLeague(), await newLeague()];
  const [durable] = await Promise.all([
    playThroughInngest(),
    playYear(clean, { faults: false, tick: runDueJobs }),
    playYear(faulty, { faults: true, tick: runDueJobs }),
  ]);

  expect(
    (await faulty.rows("select distinct month from results order by 1")).map((row) => row.month),
  ).toEqual(MONTHS);
  const states = await faulty.rows(
    "select state, count(*)::int from questions where kind = 'hold' group by 1 order by 1",
  );
  expect(states).toEqual([
    { state: "decided", count: 1 },
    { state: "lapsed", count: expect.any(Number) },
  ]);

  const [sums] = await faulty.rows(`select (select sum(points) from entries)::float8 as credited,
    sum(points) filter (where reason = 'outside')::float8 as outside, sum(points) filter (where reason = 'discarded')::float8 as discarded from unscored_gains`);
  const earned = NAMES.reduce(
    (sum, name) => sum + trueTotals(name, faulty.now.getTime()).points - LIFETIME,
    0,
  );
  expect({ real: sums.credited + sums.outside, discarded: sums.discarded }).toEqual({
    real: earned,
    discarded: SPIKE,
  });

  for (const month of MONTHS) {
    const [expected, actual] = [await clean.result(month), await faulty.result(month)];
    expect([month, expected.estimated, actual.estimated]).toEqual([
      month,
      false,
      TOUCHED.includes(month),
    ]);
    if (!TOUCHED.includes(month)) expect(actual.sheet).toEqual(expected.sheet);
    else expect(actual.totals.points / expected.totals.points).toBeCloseTo(1, 2);
  }

  const [byTimer, byInngest] = [await faulty.dump(), await durable.league.dump()];
  for (const table of LEDGER) expect(byInngest[table], table).toEqual(byTimer[table]);
  const passkeys = new RegExp(NAMES.map(passkeyOf).join("|"));
  expect(durable.traffic.filter((text) => passkeys.test(text))).toEqual([]);
  expect(durable.traffic.length).toBeGreaterThan(1000);
});

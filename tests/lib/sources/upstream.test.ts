import { afterEach, beforeEach, describe, expect, test } from "vitest";
import { parseConfig } from "@/lib/core/config";
import { createUpstream } from "@/lib/sources/create";
import { FakeUpstream, larsRow } from "@/lib/sources/fake-upstream";
import { retryAfterMs } from "@/lib/sources/http";
import { patientFor, personIsWaiting } from "@/lib/sources/patience";

const ann = { foldingName: "[Club]_Ann (é)", passkey: "a".repeat(32) };
let fake;

beforeEach(async () => {
  fake = await FakeUpstream.start();
  fake.set(ann, { points: 6_000_000_000, units: 40 });
});
afterEach(() => fake.stop());

function clients(env = {}) {
  const fast = {
    UPSTREAM_REQUESTS_PER_SECOND: "0",
    SECONDS_BETWEEN_HTTP_REQUEST_ATTEMPTS: "0",
    UPSTREAM_TIMEOUT_SECONDS: "1",
    MAXIMUM_HTTP_REQUEST_ATTEMPTS: "2",
  };
  return createUpstream(parseConfig({ ...fake.settings, ...fast, ...env }));
}

const inTurn =
  (...faults) =>
  () =>
    faults.shift();

describe("Folding@home", () => {
  test("encodes the name, and puts the team before the passkey", async () => {
    const urls = [];
    fake.fault = ({ url }) => void urls.push(url);
    expect(await clients().stats.readTotals(ann)).toEqual({
      ok: true,
      value: { points: 6_000_000_000, units: 40 },
    });
    expect(urls[0]).toBe(
      `/user/%5BClub%5D_Ann%20%28%C3%A9%29/stats?team=37726&passkey=${ann.passkey}`,
    );
  });

  test("a confirmed reading takes the higher of two replies", async () => {
    const stale = { totals: { points: 1, units: 1 } };
    fake.fault = inTurn(stale, undefined, undefined, stale);
    expect((await clients().stats.readTotals(ann, { confirm: true })).value).toEqual({
      points: 6_000_000_000,
      units: 40,
    });
  });

  test("the lowest of several bonus rows counts", async () => {
    fake.fault = inTurn(undefined, { json: [{ finished: 90 }, { finished: 12 }] });
    expect((await clients().stats.readTotals(ann)).value.units).toBe(12);
  });

  test.each([
    ["html", "malformed", 2],
    [{ json: {} }, "malformed", 2],
    [{ json: { earned: null } }, "malformed", 2],
    [{ json: { earned: -1 } }, "malformed", 2],
    [{ json: { status: "error", error: ann.passkey } }, "malformed", 2],
    ["flood", "malformed", 1],
    ["hang", "unavailable", 2],
    ["trickle", "unavailable", 2],
    ["disconnect", "unavailable", 2],
    [{ status: 502 }, "unavailable", 2],
    [{ status: 403 }, "unavailable", 1],
    [{ status: 429 }, "throttled", 2],
    [{ status: 404 }, "not-found", 1],
  ])("%j is %s after %i attempts, and no reading", async (fault, kind, attempts) => {
    fake.fault = () => fault;
    const lookup = await clients().stats.readTotals(ann);
    expect(lookup).toMatchObject({ ok: false, failure: { kind } });
    expect(JSON.stringify(lookup)).not.toContain(ann.passkey);
    expect(fake.requestCounts.stats).toBe(attempts);
  });

  test("retries, and asks nothing more while Retry-After lasts", async () => {
    const { stats } = clients();
    fake.fault = inTurn({ status: 429, retryAfter: "0.05" });
    expect((await stats.readTotals(ann)).ok).toBe(true);
    fake.fault = inTurn({ status: 429, retryAfter: "600" });
    await stats.readTotals(ann);
    expect((await stats.readTotals(ann)).failure.kind).toBe("throttled");
    expect(fake.requestCounts.stats).toBe(3);
    expect(retryAfterMs("Wed, 01 Jan 2031 00:00:30 GMT", Date.UTC(2031, 0))).toBe(30_000);
  });

  test("a form's reading goes ahead of a job's queue, even of one that an admin started", async () => {
    const { stats } = clients({ UPSTREAM_REQUESTS_PER_SECOND: "20" });
    const job = Array.from({ length: 10 }, () => stats.readTotals(ann, patientFor(60_000, true)));
    await stats.readTotals(ann, personIsWaiting());
    expect(fake.requestCounts.stats).toBeLessThan(11);
    await Promise.all(job);
  });

  test("keeps to the rate, and gives up when patience ends", async () => {
    const { stats } = clients({ UPSTREAM_REQUESTS_PER_SECOND: "0.01" });
    expect((await stats.readTotals(ann, patientFor(1500, true))).value.units).toBeNull();
    const lookup = await stats.readTotals(ann, patientFor(50, true));
    expect(lookup.failure.message).toContain("did not answer in time");
    expect(fake.requestCounts).toMatchObject({ stats: 1, bonus: 0 });
  });
});

describe("LARS", () => {
  test("skips and counts invalid rows; of duplicates the best-sampled wins", async () => {
    fake.larsRows = [
      larsRow("X1 [One]", "nvidia", 100, { ppd_samples_overall: 5 }),
      larsRow("x1 [one]", "Nvidia", 200, { ppd_samples_overall: 50, gpu_handicap: 0 }),
      larsRow(" ", "AMD", 100),
      larsRow("Y", "Matrox", 100),
      larsRow("Z", "AMD", 0),
      null,
    ];
    expect((await clients().lars.readFeed()).value).toEqual({
      gpus: [
        {
          name: "x1 [one]",
          displayName: "one",
          make: "NVIDIA",
          averagePpd: 200,
          samples: 50,
          handicap: null,
        },
      ],
      invalidRows: 4,
      duplicateRows: 1,
    });
  });

  test("an empty feed is a failure", async () => {
    expect((await clients().lars.readFeed()).failure.kind).toBe("malformed");
  });
});

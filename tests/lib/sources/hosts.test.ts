import { afterEach, beforeEach, describe, expect, test } from "vitest";
import { parseConfig } from "@/lib/core/config";
import { createUpstream } from "@/lib/sources/create";
import { FakeUpstream } from "@/lib/sources/fake-upstream";
import { Pace } from "@/lib/sources/pace";
import { patientFor, personIsWaiting } from "@/lib/sources/patience";

const ann = { foldingName: "Ann (é)", passkey: "a".repeat(32) };
const stranger = { ...ann, foldingName: "nobody" };
const totals = { points: 6_000_000_000, units: 40 };
const GONE = { status: 404 };
let first, second;

beforeEach(async () => {
  [first, second] = [await FakeUpstream.start(), await FakeUpstream.start()];
  for (const fake of [first, second]) fake.set(ann, totals);
});
afterEach(() => Promise.all([first.stop(), second.stop()]));

const client = (env = {}) =>
  createUpstream(
    parseConfig({
      ...first.settings,
      STATS_URL_ROOT: `${first.url}, ${second.url}/`,
      UPSTREAM_REQUESTS_PER_SECOND: "0",
      SECONDS_BETWEEN_HTTP_REQUEST_ATTEMPTS: "0",
      UPSTREAM_TIMEOUT_SECONDS: "1",
      MAXIMUM_HTTP_REQUEST_ATTEMPTS: "2",
      ...env,
    }),
  ).stats;
const asked = (fake) => Object.values(fake.requestCounts).reduce((sum, count) => sum + count);
const only = (name, fault) => (request) => (request.endpoint === name ? fault : undefined);

describe("the settings", () => {
  const roots = (STATS_URL_ROOT) => parseConfig({ STATS_URL_ROOT }).STATS_URL_ROOT;

  test("both official hosts are the default, and a given value replaces them", () => {
    expect(roots()).toEqual(["https://api2.foldingathome.org", "https://api.foldingathome.org"]);
    expect(roots("http://127.0.0.1:1/")).toEqual(["http://127.0.0.1:1"]);
    expect(roots("http://a.test http://b.test;http://a.test/,")).toEqual([
      "http://a.test",
      "http://b.test",
    ]);
  });

  test.each([",", "http://a.test,b.test"])("%j is refused", (value) => {
    expect(() => roots(value)).toThrow("STATS_URL_ROOT must be an http or https address.");
  });

  test("the endpoint is stats or user", () => {
    expect(parseConfig({ STATS_ENDPOINT: "User" }).STATS_ENDPOINT).toBe("user");
    expect(() => parseConfig({ STATS_ENDPOINT: "both" })).toThrow("must be stats or user");
  });
});

describe("failing over", () => {
  test.each([GONE, { status: 403 }, { status: 502 }, "html", "disconnect", "hang"])(
    "after %j the next host answers, and is asked first from then on",
    async (fault) => {
      first.fault = () => fault;
      const stats = client({ MAXIMUM_HTTP_REQUEST_ATTEMPTS: "1" });
      expect((await stats.readTotals(ann)).value).toEqual(totals);
      expect(asked(first)).toBe(1);
      [first.fault, second.fault] = [second.fault, () => GONE];
      expect((await stats.readTotals(ann)).value).toEqual(totals);
    },
  );

  test("a 404 beside an outage is an outage, and is retried once", async () => {
    [first.fault, second.fault] = [() => GONE, () => ({ status: 503 })];
    const stats = client({ MAXIMUM_HTTP_REQUEST_ATTEMPTS: "5" });
    expect((await stats.readTotals(ann)).failure.kind).toBe("unavailable");
    expect(asked(second)).toBe(2);
  });

  test("a mistyped name waits for a hung host no more than twice", async () => {
    first.fault = () => "hang";
    const { failure } = await client().readStart(stranger, personIsWaiting());
    expect([failure.kind, asked(first)]).toEqual(["not-found", 2]);
  });

  test.each(["stats", "user"])("at %s, only an unknown name is called unknown", async (name) => {
    const kindFor = async (person, ...faults) => {
      [first.fault, second.fault] = faults.map((fault) => fault ?? (() => undefined));
      return (await client({ STATS_ENDPOINT: name }).readStart(person, {})).failure?.kind;
    };
    const [gone, down] = [() => GONE, () => "disconnect"];
    expect(await kindFor(stranger, null, null)).toBe("not-found");
    expect(await kindFor(stranger, gone, null)).toBe("not-found");
    expect(await kindFor(stranger, null, down)).toBe("not-found");
    expect(await kindFor(ann, gone, null)).toBeUndefined();
    expect(await kindFor(ann, gone, gone)).toBe("unavailable");
    expect(await kindFor(ann, gone, down)).toBe("unavailable");
    expect(await kindFor(ann, only(name, GONE), only(name, GONE))).toBe("unavailable");
    expect(await kindFor(ann, only("bonus", GONE), only("bonus", GONE))).toBe(
      name === "stats" ? "unavailable" : undefined,
    );
  });
});

describe("/user", () => {
  const user = () => client({ STATS_ENDPOINT: "user", STATS_URL_ROOT: first.url });

  test("gives points and WUs in one request", async () => {
    const urls = [];
    first.fault = ({ url }) => void urls.push(url);
    expect((await user().readTotals(ann)).value).toEqual(totals);
    expect(urls).toEqual([`/user/Ann%20%28%C3%A9%29?team=37726&passkey=${ann.passkey}`]);
  });

  test.each([{}, { status: "error" }, { name: "Ann", error: "No" }, { name: "Ann", score: -1 }])(
    "%j is no reading",
    async (json) => {
      first.fault = () => ({ json });
      expect((await user().readTotals(ann)).failure.kind).toBe("malformed");
    },
  );

  test("a passkey with no work has no WUs, even if the name's whole total comes back", async () => {
    first.fault = only("user", { json: { name: "Ann", id: 1 } });
    expect((await user().readStart(ann, {})).value.units).toBe(0);
    first.fault = only("user", { totals });
    expect((await user().readStart({ ...ann, passkey: "b" }, {})).value.units).toBe(0);
  });
});

describe("a 429 without Retry-After", () => {
  test("holds back every request, on every host", async () => {
    const stats = client({
      MAXIMUM_HTTP_REQUEST_ATTEMPTS: "1",
      SECONDS_BETWEEN_HTTP_REQUEST_ATTEMPTS: "100",
    });
    first.fault = () => ({ status: 429 });
    await stats.readTotals(ann);
    expect((await stats.readTotals(stranger, patientFor(100, true))).failure.kind).toBe(
      "throttled",
    );
    expect([asked(first), asked(second)]).toEqual([1, 0]);
  });

  test.each([2, 0])("halves a rate of %i, once for a burst, and wears off", (requestsPerSecond) => {
    let now = 1;
    const pace = new Pace({ pauseMs: 15_000, requestsPerSecond }, () => now);
    const after = (waitMs, ...sent) => {
      now += waitMs;
      for (const agoMs of sent) pace.slowDown(now - agoMs);
      return [pace.quietMs, pace.gapMs];
    };
    expect(after(0)).toEqual([0, 0]);
    expect(after(100, 50, 60, 70)).toEqual([15_000, 1000]);
    expect(after(20_000, 50)).toEqual([30_000, 2000]);
    expect(after(40_000, 50)).toEqual([60_000, 4000]);
    expect(after(70_000, 50)).toEqual([120_000, 4000]);
    expect(after(5 * 60_000)).toEqual([0, 2000]);
    expect(after(10 * 60_000)).toEqual([0, 0]);
  });

  test("requests go on once the pause is over", async () => {
    const stats = client({ SECONDS_BETWEEN_HTTP_REQUEST_ATTEMPTS: "0.05" });
    first.fault = () => (asked(first) === 1 ? { status: 429 } : undefined);
    const lookups = await Promise.all([1, 2, 3].map(() => stats.readTotals(ann)));
    expect(lookups.map(({ value }) => value)).toEqual([totals, totals, totals]);
  });
});

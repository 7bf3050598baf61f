import path from "node:path";
import { expect, test } from "vitest";
import { adoptEmbedded } from "../support/embedded";
import { startServer } from "../support/server";
import { newLeague } from "../support/vitest";

test("the demo has a year of results, says that it is simulated, and leaves the real site alone", async () => {
  const league = await newLeague();
  const demo = await startServer(league, {}, { args: ["demo"], patienceMs: 480_000 });
  expect(await demo.text("/")).toContain("every team, person and point here is simulated");
  expect((await demo.json("/folding/results/result/2030/3")).teamLeaderboard).toHaveLength(6);
  const series = await demo.json("/api/v1/series/1");
  expect(Math.max(...series.rows.map(({ placings }) => placings.length))).toBe(3);
  expect(await league.rows("select from teams")).toEqual([]);
  await adoptEmbedded(league, path.join(league.folder, "data/demo"));
  expect(await league.rows("select from months where closed_at is not null")).toHaveLength(12);
});

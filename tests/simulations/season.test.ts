import { expect, test } from "vitest";
import { joinScripted, runUntil } from "@/tests/support/folding";
import { measureSeasons, newSeason, playSeason } from "@/tests/support/season";
import { newLeague } from "@/tests/support/vitest";

test("with faults at every boundary and no organiser, 99% of steady months are within 1% or one WU of the truth", () => {
  const steady = measureSeasons(300, { faulty: true }).filter((outcome) => outcome.steady);
  expect(steady.filter(({ isClose }) => isClose).length / steady.length).toBeGreaterThanOrEqual(
    0.99,
  );
});

test("without faults, every month is exactly the rise between its two boundary readings, pauses or not", () => {
  const outcomes = measureSeasons(100, { faulty: false });
  expect(outcomes.some(({ steady }) => !steady)).toBe(true);
  expect(outcomes.filter(({ error }) => error !== 0)).toEqual([]);
});

test("the site scores a faulty month as the model of it does", async () => {
  const seasons = [];
  for (let seed = 1; seasons.length < 8; seed += 1) {
    const season = newSeason(seed, ["2031-02"]);
    if (season.faults.every(({ kind }) => kind !== "downtime")) seasons.push(season);
  }
  const league = await newLeague({
    now: seasons[0].from,
    env: { ENABLE_LARS_HARDWARE_UPDATE: "false", MAXIMUM_HTTP_REQUEST_ATTEMPTS: "1" },
  });
  const people = [];
  for (const [index, { replyAt, ppd }] of seasons.entries())
    people.push(await joinScripted(league, `${index}`, replyAt, { ppd }));
  league.upstream.fault = ({ foldingName }) =>
    seasons[foldingName].replyAt(league.now.getTime()) === "error" ? { status: 500 } : undefined;
  await runUntil(league, "2031-02-08");
  // Faults lie around the boundaries, so the quiet middle of the month needs no polls.
  league.setTime("2031-02-24T00:00Z");
  await runUntil(league, "2031-03-07");
  const { members } = (await league.result("2031-02")).sheet;
  expect(members.map(({ balance }) => balance.points)).toEqual(
    seasons.map((season) => playSeason(season)["2031-02"]),
  );
});

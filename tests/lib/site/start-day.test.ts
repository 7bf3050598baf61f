import { expect, test } from "vitest";
import { approveForNextMonth } from "@/lib/league/requests/decide";
import { requestChange } from "@/lib/league/requests/submit";
import { loadCalendar } from "@/lib/ledger/opening";
import { loadSettings } from "@/lib/platform/settings/site";
import { saveSiteSettings } from "@/lib/site/settings/save";
import { ADMIN, asParticipant } from "@/tests/support/league";
import { newLeague } from "@/tests/support/vitest";

test("a new start day moves no month that has opened, and every point counts once", async () => {
  const league = await newLeague({ now: "2031-03-10T12:00:00Z" });
  const { app } = league;
  const startOn = async (startDay) => (await saveSiteSettings(app, ADMIN, { startDay })).opensAt;
  const points = async (month) => (await league.score(ann, month)).points;

  // In a first set-up nothing has opened, so the organiser can still change their mind.
  expect(await startOn("20")).toEqual(new Date("2031-03-20"));
  expect(await startOn("1")).toEqual(new Date("2031-03-01"));
  const ann = await league.join();
  expect(await startOn("20")).toEqual(new Date("2031-03-01"));
  await league.earnAndPoll(ann, 100);
  await league.tickAt("2031-04-01T00:00:00Z");

  // An earlier day that has passed opens the month now, and leaves the break as it was.
  await league.tickAt("2031-04-05T10:00:00Z");
  await league.earnAndPoll(ann, 20);
  const hardware = await league.hardware({ multiplier: 2 });
  const change = { hardwareId: hardware.id };
  const request = await requestChange(app, asParticipant(ann), change, false);
  await approveForNextMonth(app, ADMIN, request);
  league.advance(30);
  league.earn(ann, 4);
  expect(await startOn("2")).toEqual(league.now);
  await league.tickAt(league.now);
  await league.earnAndPoll(ann, 7);
  expect(await league.score(ann)).toMatchObject({ points: 7, multiplied: 14 });
  await league.tickAt("2031-05-01T00:00:00Z");

  // An opening counts from when it passed, even if no job has recorded it yet.
  league.setTime("2031-05-02T00:00:01Z");
  expect(await startOn("28")).toEqual(new Date("2031-05-02"));
  await league.tickAt(league.now);
  await league.earnAndPoll(ann, 3000);
  await league.tickAt("2031-06-01T00:00:00Z");

  // A month that has yet to open follows the new day.
  expect(await startOn("4")).toEqual(new Date("2031-06-04"));
  await league.earnAndPoll(ann, 50_000);
  await league.tickAt("2031-06-04T00:00:00Z");
  await league.earnAndPoll(ann, 600_000);

  const months = ["2031-03", "2031-04", "2031-05", "2031-06"];
  expect(await Promise.all(months.map(points))).toEqual([100, 7, 3000, 600_000]);
  expect(await league.rows("select sum(points)::int as points from unscored_gains")).toEqual([
    { points: 50_024 },
  ]);

  await expect(startOn("29")).rejects.toThrow("from 1 to 28");
  const fixed = league.newInstance({ COMPETITION_START_DAY: "15" });
  expect(await saveSiteSettings(fixed, ADMIN, { startDay: 1 })).toBeUndefined();
  expect((await loadCalendar(fixed))("2031-07").opensAt).toEqual(new Date("2031-07-15"));
  expect((await loadSettings(app)).startDay).toBe(4);
});

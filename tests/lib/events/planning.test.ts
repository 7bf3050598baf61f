import { expect, test } from "vitest";
import { listEvents } from "@/lib/events/event";
import { loadSiteKind } from "@/lib/events/on-show";
import { createEvent } from "@/lib/events/planning/create";
import { deleteEvent } from "@/lib/events/planning/delete";
import { formValuesOf, parsePlan } from "@/lib/events/planning/plan";
import { updateEvent } from "@/lib/events/planning/update";
import { describeDates, describeNextDate } from "@/lib/events/words";
import { VISITOR } from "@/lib/platform/actor";
import { PlayedEvent } from "@/tests/support/events";
import { ADMIN } from "@/tests/support/league";
import { failureOf, newLeague } from "@/tests/support/vitest";

const FORM = {
  name: "Fold",
  team: "1",
  entry: "sign-up",
  startsAt: "2031-03-11T00:00",
  endsAt: "2031-04-16T00:00",
};
const planOf = (fields) => parsePlan({ ...FORM, ...fields }).plan;

test.each([
  ["UTC", "2031-03-11T00:00", "2031-03-11T00:00"],
  ["Asia/Kathmandu", "2031-03-11T00:00", "2031-03-10T18:15"],
  ["Europe/Berlin", "2031-03-30T01:59", "2031-03-30T00:59"],
  ["Europe/Berlin", "2031-03-30T03:00", "2031-03-30T01:00"],
  ["America/New_York", "2031-03-11", "2031-03-11T04:00"],
  ["Asia/Tokyo", "2031-03-11T00:00:00-02:00", "2031-03-11T02:00"],
])("in %s, %s is %s UTC", (zone, startsAt, utc) => {
  expect(planOf({ zone, startsAt }).startsAt).toEqual(new Date(`${utc}Z`));
});

test.each(["UTC", "Pacific/Auckland", "America/Vancouver"])(
  "pages give the days that were typed in %s",
  (zone) => {
    const plan = planOf({ zone });
    expect(describeDates(plan)).toBe("11 Mar – 15 Apr 2031");
    expect(["01", "20"].map((day) => describeNextDate(plan, new Date(`2031-03-${day}`)))).toEqual([
      "From 11 Mar 2031",
      "Until 15 Apr 2031",
    ]);
  },
);

test("figures and tiers are read as people write them", () => {
  expect(
    planOf({
      minPoints: "1,000,000",
      minDays: "30",
      minUnits: "",
      goal: "2 billion",
      tiers: "Gold 20M\r\n\r\nTier 1: 5,000\nTop 10 = 1.000.000\nTier 2: 250000",
    }),
  ).toMatchObject({
    minimums: { points: 1e6, activeDays: 30 },
    goal: 2e9,
    tiers: [
      { name: "Tier 1", points: 5000 },
      { name: "Tier 2", points: 250_000 },
      { name: "Top 10", points: 1e6 },
      { name: "Gold", points: 2e7 },
    ],
  });
});

test.each([
  ["name", { name: " " }, "required"],
  ["zone", { zone: "Mars/Olympus" }, "Choose a time zone"],
  ["startsAt", { startsAt: "2031-02-30T00:00" }, "date"],
  ["startsAt", { startsAt: "0031-03-11T00:00" }, "date"],
  ["startsAt", { zone: "Europe/Berlin", startsAt: "2031-03-30T02:30" }, "skip that time"],
  ["endsAt", { endsAt: "2031-03-11T00:59" }, "at least an hour"],
  ["endsAt", { endsAt: "2032-03-12T00:00" }, "at most 366 days"],
  ["minDays", { minDays: "37" }, "only 36 days"],
  ["minPoints", { minPoints: "-1" }, "must be"],
  ["minUnits", { kind: "boinc", minUnits: "5" }, "no count of WUs"],
  ["lateHours", { lateHours: "5" }, "does not apply"],
  ["groups", { groups: "East" }, "at least two"],
  ["groups", { groups: "East\neast" }, "same name"],
  ["groups", { groups: `East\n${"W".repeat(41)}` }, "40"],
  ["groups", { groups: "East\nWest", entry: "teams" }, "Whole teams"],
  ["tiers", { tiers: "Gold" }, "“Gold” cannot be read"],
  ["tiers", { tiers: "Tier 2 250000" }, "cannot be read"],
  ["tiers", { tiers: "Gold: 5\nSilver: 5" }, "of its own"],
])("%s is refused for %j", async (field, fields, words) => {
  const { details } = await failureOf(Promise.resolve(fields).then(planOf));
  expect(details.fields).toEqual({ [field]: expect.stringContaining(words) });
});

test("an event needs an admin, a team and a future; it can be copied and deleted", async () => {
  const league = await newLeague();
  const { app } = league;
  await expect(createEvent(app, VISITOR, FORM)).rejects.toThrow("Only an admin");
  for (const [fields, words] of [
    [{ team: "Otters" }, "team’s number"],
    [{ entry: "teams" }, "2 to 100 teams"],
    [{ startsAt: "2031-03-01", endsAt: "2031-03-09" }, "That end has passed"],
    [{ seriesId: "9" }, "series does not exist"],
  ])
    await expect(createEvent(app, ADMIN, { ...FORM, ...fields })).rejects.toThrow(words);
  expect(await loadSiteKind(app.db)).toBe("league");

  const first = await createEvent(app, ADMIN, {
    ...FORM,
    team: "https://stats.foldingathome.org/team/223518",
    zone: "Asia/Tokyo",
    groups: "A\nB",
    tiers: "Gold: 1,000",
    goal: 5e9,
    minPoints: 1000,
  });
  const copy = await createEvent(app, ADMIN, formValuesOf(first));
  expect(copy).toEqual({ ...first, id: copy.id });
  expect([copy.source.teams, await loadSiteKind(app.db)]).toEqual([[223518], "events"]);
  for (const { id } of [first, copy]) await deleteEvent(app, ADMIN, id);
  expect([await listEvents(app.db), await loadSiteKind(app.db)]).toEqual([[], "league"]);
});

test("an edit rescores and regroups, until the result is final", async () => {
  const league = await newLeague();
  const event = await PlayedEvent.create(league, {
    entry: "sign-up",
    groups: "East\nWest\nNorth",
    grouping: "chosen",
  });
  const edit = (fields) => updateEvent(league.app, ADMIN, event.id, fields);
  const groups = async () => {
    const { groups } = await event.load();
    return (await event.rows()).map(({ name, group }) => `${name} ${groups[group]}`);
  };
  event.donors("Ann", "Bo", "Cy");
  await event.fileAt("11T00:10:00");
  for (const [name, group] of Object.entries({ Ann: "East", Bo: "West", Cy: "North" }))
    await event.signUp(name, { group });
  await event.nextFile({ Ann: 300, Bo: 200, Cy: 100 });
  await event.nextFile({ Ann: 30, Bo: 20, Cy: 10 });

  await edit({ groups: "West\nEast\nArctic" });
  expect(await groups()).toEqual(["Ann East", "Bo West", "Cy Arctic"]);
  await edit({ groups: "East\nWest" });
  expect(await groups()).toEqual(["Ann East", "Bo West", expect.stringMatching(/Cy (East|West)/)]);
  await edit({ startsAt: "2031-03-11T01:00", minPoints: "20" });
  await event.nextFile();
  expect((await event.rows()).map(({ points, qualified }) => [points, qualified])).toEqual([
    [30, true],
    [20, true],
    [10, false],
  ]);
  await expect(edit({ team: "7" })).rejects.toThrow("the team cannot change");
  await expect(edit({ entry: "teams", groups: "" })).rejects.toThrow("cannot become");

  await edit({ endsAt: "2031-03-11T04:00" });
  await event.nextFile();
  await event.nextFile();
  await expect(edit({ minPoints: "10" })).rejects.toThrow("has closed");
  expect(await edit({ name: "Renamed" })).toMatchObject({
    name: "Renamed",
    minimums: { points: 20 },
  });
});

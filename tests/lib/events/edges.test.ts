import { expect, test } from "vitest";
import { verifyLedger } from "@/lib/review/verify";
import { PlayedEvent, TEAM } from "@/tests/support/events";
import { newLeague } from "@/tests/support/vitest";

/** Ann and Bo have folded for years. No file has been read yet. */
async function create(fields) {
  const league = await newLeague();
  const event = await PlayedEvent.create(league, fields);
  event.donors("Ann", "Bo");
  return { league, event, isClosed: async () => (await event.load()).closedAt !== null };
}

test("a row that shows zero once does not make its owner a newcomer", async () => {
  const { event } = await create();
  await event.fileAt("11T00:30:00");
  event.file.set(TEAM, "Ann", { points: 0, units: 0 });
  await event.nextFile();
  event.donors("Ann");
  await event.nextFile({ Ann: 100 });
  expect([await event.scores(), await event.inbox()]).toEqual([{ Ann: 100 }, []]);
});

test("a result waits while a total is below what its last counted reading showed", async () => {
  const { event, isClosed } = await create();
  await event.fileAt("13T22:30:00");
  await event.nextFile({ Ann: 100, Bo: 200 });
  await event.nextFile({}, `Ann\t9000000\t9\t${TEAM}\n`);
  await event.nextFile();
  expect([await isClosed(), await event.inbox()]).toMatchObject([false, [{ kind: "drop" }]]);
  await event.nextFile({ Ann: 1 });
  await event.nextFile({ Ann: 1 });
  expect([await isClosed(), await event.scores()]).toEqual([true, { Bo: 200, Ann: 100 }]);
});

test("after a long outage over the end, the first file alone does not close it", async () => {
  const { event, isClosed } = await create();
  await event.fileAt("13T00:00:00");
  await event.fileAt("16T00:00:00", { Ann: 300 });
  expect(await isClosed()).toBe(false);
  await event.nextFile();
  expect([await isClosed(), await event.scores()]).toEqual([true, { Ann: 100 }]);
});

test("the day of a late first reading, and that of a last one before the end, count against nobody", async () => {
  const { event, league } = await create({ minDays: 3 });
  await event.fileAt("11T22:30:00");
  await event.fileAt("12T00:30:00", { Ann: 100 });
  await event.fileAt("13T00:30:00");
  await league.tickAt("2031-03-21T00:00:00Z");
  expect(await event.rows()).toMatchObject([{ activeDays: 1, excusedDays: 2, qualified: true }]);
});

test("a total that fell before the start is asked about from the first file on", async () => {
  const { event, league } = await create({ entry: "sign-up" });
  await event.fileAt("10T20:30:00");
  await event.signUp("Ann");
  for (const points of [-5000, 10, 10]) await event.nextFile({ Ann: points });
  await league.tickAt("2031-03-11T00:00:00Z");
  await event.fileAt("11T00:30:00");
  expect(await verifyLedger(league.app)).toEqual([]);
  expect(await event.inbox()).toMatchObject([{ kind: "drop" }]);
});

test("verify agrees on an entrant with an old question about WUs and a new one about points", async () => {
  const { event, league } = await create();
  await event.fileAt("11T00:30:00");
  event.earn("Ann", 0, -4);
  for (let hour = 0; hour < 7; hour += 1) await event.nextFile({ Ann: 10 });
  await event.nextFile({ Ann: 5e10 });
  expect([(await event.inbox()).length, await verifyLedger(league.app)]).toEqual([2, []]);
});

test("a new team's first points count", async () => {
  const { event } = await create({ entry: "teams", team: `${TEAM}, 7` });
  await event.fileAt("11T00:30:00");
  event.file.earn(7, "Cy", 900);
  await event.nextFile({ Ann: 5 });
  expect(await event.scores()).toEqual({ "Team 7": 900, [`Team ${TEAM}`]: 5 });
});

test("a result waits for the row of someone who was folding up to the end", async () => {
  const { event, isClosed } = await create();
  await event.fileAt("13T22:00:00");
  await event.nextFile({ Ann: 100 });
  event.file.set(TEAM, "Ann", undefined);
  for (let hour = 0; hour < 2; hour += 1) await event.nextFile();
  expect(await isClosed()).toBe(false);
  event.file.set(TEAM, "Ann", { points: 900_000_400, units: 4004 });
  await event.fileAt("14T02:00:00");
  expect([await isClosed(), await event.scores()]).toEqual([true, { Ann: 200 }]);
});

test("the hour of a first day that starts at midnight in Berlin is no day that a minimum can ask for", async () => {
  const berlin = {
    zone: "Europe/Berlin",
    startsAt: "2031-03-11T00:00",
    endsAt: "2031-03-14T00:00",
  };
  await expect(create({ ...berlin, minDays: 4 })).rejects.toThrow("only 3 days");
});

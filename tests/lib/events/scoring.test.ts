import path from "node:path";
import { expect, test } from "vitest";
import { contactsCsv } from "@/lib/events/entrants/contacts";
import { explainScore } from "@/lib/events/entrants/explain";
import { calendarOf, loadHours } from "@/lib/events/entrants/history";
import { outlookOf } from "@/lib/events/entrants/outlook";
import { listEventNews } from "@/lib/events/news";
import { updateEvent } from "@/lib/events/planning/update";
import { listRevisions } from "@/lib/events/results";
import { loadRevision } from "@/lib/events/standings";
import { listDecided, previewInboxAction, takeInboxAction } from "@/lib/review/inbox";
import { verifyLedger } from "@/lib/review/verify";
import { createBackup } from "@/lib/site/backup/create";
import { restoreBackup } from "@/lib/site/backup/restore";
import { plainly } from "@/lib/standings/happenings/wording";
import { CONTACTS, fillEvents } from "@/tests/support/busy-events";
import { HOUR, PlayedEvent, TEAM } from "@/tests/support/events";
import { ADMIN, MIGRATIONS } from "@/tests/support/league";
import { newLeague } from "@/tests/support/vitest";

/** Ann and Bo have folded for years, and the last file before the start has been read. */
async function begin(fields, options) {
  const league = await newLeague(options);
  const event = await PlayedEvent.create(league, fields);
  event.donors("Ann", "Bo");
  await event.fileAt("10T22:30:00");
  await event.fileAt("10T23:30:00", { Ann: 7 });
  return { league, event, db: league.app.db };
}

async function addsUp(event, name) {
  const entered = await event.entered(name);
  const { latest, steps } = await explainScore(event.league.app.db, entered);
  for (const figure of ["points", "units"])
    expect(steps.reduce((sum, step) => sum + step[figure], latest[figure])).toBe(
      entered.entrant[figure],
    );
  return Object.fromEntries(steps.map(({ label, points }) => [label, points]));
}

test("the first file within 75 minutes of the start and the end counts as taken on it", async () => {
  const { event, db } = await begin();
  await event.fileAt("11T01:15:00", { Ann: 100, Bo: 100 });
  await event.fileAt("11T02:15:00", { Ann: 20, Newcomer: 5 });
  await event.fileAt("13T23:40:00");
  await event.fileAt("14T00:40:00", { Ann: 300, Bo: 1000 });
  expect((await event.load()).closedAt).toBeNull();
  await event.nextFile({ Ann: 9000, Latecomer: 9000 });

  expect(await event.scores()).toEqual({ Bo: 1000, Ann: 320, Newcomer: 5 });
  expect(await addsUp(event, "Ann")).toEqual({
    "Earned before the start": -900_000_107,
    "Earned after the end": -9000,
  });
  expect(await listRevisions(db, event.id)).toMatchObject([
    { revision: 1, notes: [expect.stringContaining("1 day could not be read")] },
  ]);
  const asked = event.file.replies.length;
  await event.nextFile({ Ann: 1 });
  expect(event.file.replies).toHaveLength(asked);
});

test("a longer gap is shared by time, at both ends", async () => {
  const { event, db } = await begin();
  await event.fileAt("11T03:30:00", { Ann: 4000 });
  await event.fileAt("13T21:00:00");
  await event.fileAt("14T09:00:00", { Bo: 12_000 });
  expect(await event.scores()).toEqual({ Ann: 3500, Bo: 3000 });
  expect((await explainScore(db, await event.entered("Bo"))).estimated).toBe(3000);
  await addsUp(event, "Bo");
});

test("duplicate rows are summed, names keep their case, tabs and line ends, and other teams are left alone", async () => {
  const { event, league } = await begin();
  await event.fileAt("11T00:30:00");
  event.file.earn(1, "Ann", 5555);
  await event.nextFile({ Ann: 10, ann: 20, "a\tb": 30, "\nc": 40 }, `Ann\t7\t1\t${TEAM}\n`);
  expect(await event.scores()).toEqual({ "\nc": 40, "a\tb": 30, ann: 20, Ann: 17 });
  await event.nextFile({}, `Ann\t7\t1\t${TEAM}\n`);
  // Only what moved is stored: Ann twice, and the three newcomers.
  expect(await league.rows("select from source_readings")).toHaveLength(5);
});

test("a missing row is no reading, and never zero", async () => {
  const { event } = await begin();
  await event.fileAt("11T00:30:00");
  await event.nextFile({ Ann: 10, Bo: 1 });
  event.file.set(TEAM, "Ann", undefined);
  await event.nextFile({ Bo: 1 });
  expect(await event.scores()).toEqual({ Ann: 10, Bo: 2 });
  event.file.set(TEAM, "Ann", { points: 900_000_047, units: 4003 });
  await event.nextFile();
  expect([await event.scores(), await event.inbox()]).toEqual([{ Ann: 40, Bo: 2 }, []]);
});

test("a spike never happened, a lifetime waits for the organiser, and each decision can be undone", async () => {
  const { event, league } = await begin();
  await event.fileAt("11T00:30:00");
  await event.nextFile({ Ann: 400_000, Bo: 9_000_000 });
  event.earn("Ann", 3e9, 0);
  event.earn("Veteran", 20_000_000, 3000);
  await event.nextFile({ Bo: 12_000_000 });
  expect((await event.inbox()).map(({ summary }) => summary)).toEqual([
    expect.stringContaining("Ann gained 3,000,000,000 points"),
    expect.stringContaining("Veteran appeared with 20,000,000 points and 3,000 WUs"),
  ]);
  expect(await addsUp(event, "Ann")).toMatchObject({ "Waiting to be checked": -3e9 });

  event.earn("Ann", -3e9, 0);
  await event.nextFile({ Veteran: 50 });
  await event.nextFile();
  const [{ id }, ...others] = await event.inbox();
  expect([others, await event.scores()]).toEqual([[], { Bo: 21_000_000, Ann: 400_000 }]);
  expect((await previewInboxAction(league.app, id, "accept")).entrant).toMatchObject({
    pointsAfter: 20_000_050,
    rankAfter: 2,
  });

  await event.decide("hold", "accept");
  expect((await event.rows())[1]).toMatchObject({
    name: "Veteran",
    points: 20_000_050,
    units: 3001,
  });
  expect(await listDecided(league.app.db)).toMatchObject([{ id, actions: ["undo"] }]);
  await takeInboxAction(league.app, ADMIN, id, "undo", {});
  await event.decide("hold", "discard");
  await event.nextFile({ Veteran: 5 });
  expect((await event.rows())[2]).toMatchObject({ name: "Veteran", points: 55, units: 2 });
  expect(await addsUp(event, "Veteran")).toEqual({ "Discarded by the organiser": -20_000_000 });
});

test("a total that falls and rises from there counts again once the organiser says so", async () => {
  const { event } = await begin();
  await event.fileAt("11T00:30:00");
  await event.nextFile({ Ann: 100 });
  event.earn("Ann", -5_000_000, 0);
  for (const gains of [{}, { Ann: 30 }, { Ann: 4 }]) await event.nextFile(gains);
  expect(await event.scores()).toEqual({ Ann: 100 });
  await addsUp(event, "Ann");
  await event.decide("drop", "reanchor");
  expect(await event.scores()).toEqual({ Ann: 134 });
  await addsUp(event, "Ann");
});

test("a day that could not be read counts against nobody, and the page says what is still possible", async () => {
  const { event, league, db } = await begin({
    endsAt: "2031-03-16T00:00:00Z",
    minDays: 4,
    minPoints: 1000,
  });
  event.donors("Cy");
  const outlook = async (name) => outlookOf(await event.entered(name), league.now);
  await event.fileAt("11T00:30:00");
  await event.nextFile({ Ann: 100, Bo: 2000, Cy: 1 });
  await event.fileAt("11T23:30:00");
  event.earn("Ann", 100, 3);
  await event.fileAt("13T00:30:00");

  expect(await event.rows()).toMatchObject([
    { name: "Bo", activeDays: 1, excusedDays: 1 },
    { name: "Ann", activeDays: 2, excusedDays: 0 },
    { name: "Cy" },
  ]);
  expect(calendarOf(await event.entered("Bo")).map(({ state }) => state)).toEqual([
    "active",
    "excused",
    "open",
    "open",
    "open",
  ]);
  expect(
    (await loadHours(db, await event.entered("Bo"), new Date("2031-03-12"))).filter(
      ({ isMissing }) => isMissing,
    ),
  ).toHaveLength(24);
  expect(await outlook("Bo")).toEqual({
    verdict: "open",
    answer: "Yes, you can.",
    details: ["You need 2 more active days. You can miss 1 of the 3 that are left."],
  });
  expect(await outlook("Ann")).toMatchObject({
    verdict: "at-risk",
    details: [expect.anything(), expect.stringContaining("800 points more, or 269 a day")],
  });

  for (const time of ["13T23:30:00", "14T00:30:00"]) await event.fileAt(time);
  await event.nextFile({ Bo: 1 });
  for (const time of ["14T23:30:00", "15T00:30:00"]) await event.fileAt(time);
  await event.nextFile({ Bo: 1 });
  expect([(await outlook("Bo")).verdict, await outlook("Cy")]).toMatchObject([
    "qualified",
    { verdict: "out", details: ["It would take 2 more active days, and only 1 is left."] },
  ]);
});

test("a ruling after the close makes a revision, and leaves no false news", async () => {
  const { event, league, db } = await begin({ goal: 1000 });
  await event.fileAt("11T00:30:00");
  await event.nextFile({ Ann: 900, Bo: 200 });
  for (const time of ["12T12:00:00", "13T12:00:00", "14T00:00:00", "14T01:00:00"])
    await event.fileAt(time);
  const news = async () =>
    (await listEventNews(db, await event.load(), league.now)).map(({ sentence }) =>
      plainly(sentence),
    );
  expect(await news()).toEqual(
    expect.arrayContaining([
      "Ann wins with 900 points.",
      "Ann leads at the end of 11 Mar.",
      "The goal of 1,000 points is reached.",
    ]),
  );

  await event.rule("Ann", "disqualification", { reason: "Borrowed hardware" });
  await event.rule("Bo", "correction", { points: "60", requestKey: "once" });
  await event.rule("Bo", "correction", { points: "60", requestKey: "once" });
  await expect(event.rule("Bo", "correction", { points: -261 })).rejects.toThrow(
    "They have only 260",
  );
  expect(await news()).toEqual([
    "The result is revised, and is now at revision 3.",
    "The result is revised, and is now at revision 2.",
    "Bo wins with 260 points.",
    "Bo gets a correction of +60 points: “A test”",
    "Ann is disqualified: “Borrowed hardware”",
    "A quarter of the goal of 1,000 points is reached.",
    "Bo leads at the end of 11 Mar.",
    "The event has started.",
  ]);
  expect(await loadRevision(db, await event.load(), 1)).toMatchObject([
    { name: "Ann", rank: 1 },
    { name: "Bo", points: 200 },
  ]);
  await addsUp(event, "Bo");
  await expect(updateEvent(league.app, ADMIN, event.id, { minPoints: 5 })).rejects.toThrow(
    "has closed",
  );
});

test("new dates and minimums score everyone again, and a later event uses the readings of the first", async () => {
  const { event, league } = await begin();
  await event.fileAt("11T00:00:00");
  await event.fileAt("11T06:00:00", { Ann: 10 });
  await event.fileAt("11T07:00:00", { Ann: 200, Bo: 30 });
  await updateEvent(league.app, ADMIN, event.id, {
    startsAt: "2031-03-11T06:00",
    minPoints: "100",
  });
  const later = await PlayedEvent.create(league);
  await league.tickAt(league.now);
  expect(await event.rows()).toMatchObject([
    { points: 200, qualified: true },
    { points: 30, qualified: false },
  ]);
  expect(await later.scores()).toEqual({ Ann: 210, Bo: 30 });

  const asked = event.file.replies.length;
  await event.nextFile({ Bo: 1 });
  expect([
    event.file.replies.length - asked,
    (await event.scores()).Bo,
    (await later.scores()).Bo,
  ]).toEqual([1, 31, 31]);
});

test("an open hold keeps the result provisional for a day, and a source that stays down for a week", async () => {
  const { event, league, db } = await begin();
  const other = await PlayedEvent.create(league, { endsAt: "2031-03-16T00:00:00Z" });
  await event.fileAt("13T23:30:00");
  await event.nextFile({ Ann: 5e10, Bo: 8 });
  await event.nextFile();
  expect((await event.load()).closedAt).toBeNull();
  await league.tickAt("2031-03-15T00:00:00Z");
  await event.decide("hold", "accept");
  expect((await listRevisions(db, event.id)).map(({ notes }) => notes.at(-1))).toEqual([
    "The organiser decided on a doubtful score.",
    "It closed with 1 doubtful score still to be decided.",
  ]);

  await league.tickAt("2031-03-22T23:00:00Z");
  expect([(await other.load()).closedAt, await other.inbox()]).toMatchObject([
    null,
    [{ kind: "hold" }, { kind: "source" }],
  ]);
  await league.tickAt("2031-03-23T00:00:00Z");
  expect((await listRevisions(db, other.id))[0].notes.join()).toContain(
    "the last gains are missing",
  );
});

test("whole teams compete on the team file", async () => {
  const league = await newLeague();
  const event = await PlayedEvent.create(league, {
    entry: "teams",
    team: `${TEAM}, https://stats.foldingathome.org/team/7`,
  });
  event.donors("Ann");
  event.file.set(7, "Bo", { points: 8e12, units: 3e8 });
  event.file.teamNames.set(7, "Seven\tStars\n");
  await event.fileAt("11T00:10:00");
  event.file.earn(7, "Bo", 9e8, 20_000);
  await event.nextFile({ Ann: 5, Newcomer: 6 });
  expect(await event.scores()).toEqual({ "Seven\tStars\n": 9e8, [`Team ${TEAM}`]: 11 });
});

test("verify finds a score, an entry or a result that the readings do not give", async () => {
  const { event, league } = await begin({}, { verify: false });
  await event.fileAt("11T00:30:00");
  await event.nextFile({ Ann: 10, Bo: 20 });
  expect(await verifyLedger(league.app)).toEqual([]);
  await expect(league.rows("delete from event_entries")).rejects.toThrow();
  await league.rows("update entrants set points = 11 where name = 'Ann'");
  await league.rows(
    "insert into event_entries select e.* from event_entries e join entrants n on n.id = entrant_id where name = 'Bo'",
  );
  expect(await verifyLedger(league.app)).toEqual([
    "In Spring Fold, Ann has points 11, but a replay gives 10.",
    expect.stringContaining("a replay of Bo differs from the ledger"),
    "In Spring Fold, its totals are not those of its entrants.",
  ]);
});

test("readings that a fast clock misdated are forgotten, and an event that it closed runs again", async () => {
  const { event, league } = await begin();
  await event.fileAt("11T00:30:00");
  await event.nextFile({ Ann: 10 });
  const rightTime = league.now.getTime();
  await league.tickAt("2031-03-25T00:00:00Z");
  expect((await event.load()).closedAt).not.toBeNull();
  await league.tickAt(rightTime + HOUR / 2);
  await event.nextFile({ Ann: 5 });
  expect([(await event.load()).closedAt, await event.rows()]).toMatchObject([
    null,
    [{ points: 15, excusedDays: 0 }],
  ]);
});

test("a backup holds every row of events, and the copy scores on", async () => {
  const league = await newLeague();
  const { running } = await fillEvents(league);
  const file = path.join(league.folder, "backup.gz");
  await createBackup(league.app, MIGRATIONS, file);
  await expect(restoreBackup(league.app, MIGRATIONS, file)).rejects.toThrow("or events");
  const copy = await newLeague({ now: league.now, env: league.upstream.settings });
  await restoreBackup(copy.app, MIGRATIONS, file);
  const notKept = ["data_versions", "rate_limits"];
  expect(await copy.dump(notKept)).toEqual(await league.dump(notKept));

  const restored = Object.assign(running, { league: copy });
  await restored.nextFile({ Dee: 7, Newcomer: 9 });
  await restored.decide("hold", "discard");
  expect(await restored.scores()).toEqual({ Dee: 6407, Eli: 2000, Newcomer: 9 });
  expect(await contactsCsv(copy.app.db, await restored.load())).toContain(
    `Dee,${CONTACTS[0]},East,6407,,false,false`,
  );
});

import { describe, expect, test } from "vitest";
import { createCategory, deleteCategory } from "@/lib/league/categories/edit";
import { deleteHardware, updateHardware } from "@/lib/league/hardware/edit";
import { linkHardware } from "@/lib/league/hardware/link";
import { findHardwareByName, listHardware } from "@/lib/league/hardware/queries";
import { updateParticipant } from "@/lib/league/participants/edit";
import { retireParticipant } from "@/lib/league/participants/retire";
import { approveForNextMonth } from "@/lib/league/requests/decide";
import { findRequest } from "@/lib/league/requests/store";
import { applyToJoin, requestChange } from "@/lib/league/requests/submit";
import { deleteTeam, updateTeam } from "@/lib/league/teams/edit";
import { listInbox } from "@/lib/review/inbox";
import { runNow } from "@/lib/site/scheduler/direct";
import { larsRow } from "@/lib/sources/fake-upstream";
import { loadSheet } from "@/lib/standings/load-sheet";
import { card, during, joinScripted, runUntil, scripted, utc } from "@/tests/support/folding";
import { ADMIN, asParticipant, LIFETIME } from "@/tests/support/league";
import { newLeague } from "@/tests/support/vitest";

const PPD = 2_400_000;
const near = (points) =>
  expect.toSatisfy((actual) => Math.abs(actual - points) <= 100_000, `about ${points}`);

async function approveLater(league, person, change) {
  const id = await requestChange(league.app, asParticipant(person), change, false);
  await approveForNextMonth(league.app, ADMIN, id);
  return id;
}

describe("a change approved for June, with the site down from 31 May to 8 June", () => {
  async function setUp(oldUntil) {
    const league = await newLeague({ now: utc("2031-05-30T12:00") });
    const ann = await joinScripted(league, "Ann", card(PPD, "2031-05-30T12:00", oldUntil), {
      ppd: PPD,
      multiplier: 3,
    });
    async function outage() {
      await runUntil(league, "2031-05-31");
      await league.tickAt("2031-06-08T00:00:00Z");
      return [(await league.result("2031-05")).totals, await league.score(ann)];
    }
    return { league, ann, outage };
  }

  test("new hardware counts from the 1st", async () => {
    const { league, ann, outage } = await setUp();
    await approveLater(league, ann, {
      hardwareId: (await league.hardware({ averagePpd: 3 * PPD })).id,
    });
    const [may, june] = await outage();
    expect([may.points, june.points]).toEqual([near(1.5 * PPD), near(5 * PPD)]);
    expect([may.multiplied, june.multiplied]).toEqual([3 * may.points, june.points]);
  });

  test("a far faster card's gain is not held for being too much for the old one", async () => {
    const league = await newLeague({ now: utc("2031-05-31T23:00") });
    const ann = await joinScripted(league, "Ann", card(20 * PPD, "2031-06-01"), {
      ppd: PPD,
      multiplier: 20,
    });
    await approveLater(league, ann, {
      hardwareId: (await league.hardware({ averagePpd: 20 * PPD })).id,
    });
    await league.tickAt("2031-06-08T00:00:00Z");
    expect([await league.questions(), (await league.score(ann)).multiplied / (100 * PPD)]).toEqual([
      [],
      expect.closeTo(1, 1),
    ]);
  });

  test("a far faster card's points do not score at the slow one's multiplier", async () => {
    const league = await newLeague({ now: utc("2031-05-30") });
    const [slow, fast] = [card(PPD, "2031-05-30", "2031-06-01"), card(20 * PPD, "2031-06-01")];
    const both = (time) => ({
      points: slow(time).points + fast(time).points - LIFETIME,
      units: slow(time).units + fast(time).units,
    });
    const ann = await joinScripted(league, "Ann", both, { ppd: PPD, multiplier: 20 });
    await approveLater(league, ann, {
      hardwareId: (await league.hardware({ averagePpd: 20 * PPD })).id,
    });
    await league.tickAt("2031-06-08T00:00:00Z");
    expect([
      (await league.result("2031-05")).totals.points,
      (await league.score(ann)).points,
    ]).toEqual([2 * PPD, 100 * PPD]);
  });

  test.each([
    ["takes over on the 1st", "2031-06-01", "2031-06-01"],
    ["has been folding since before, beside the old one", undefined, "2031-05-01"],
    ["is still unused, and the old one folds on", undefined, "2031-07-01"],
  ])("a new passkey that %s loses no day", async (_, oldUntil, newFrom) => {
    const { league, ann, outage } = await setUp(oldUntil);
    await approveLater(league, ann, scripted(league, "Ann", card(PPD, newFrom), "e".repeat(32)));
    const [may, june] = await outage();
    expect([may.points, june.points]).toEqual([near(1.5 * PPD), near(5 * PPD)]);
    expect(await league.rows("select from request_readings")).toEqual([]);
  });

  test("an applicant counts from the 1st too", async () => {
    const { league, ann, outage } = await setUp();
    const application = {
      displayName: "Bo",
      teamId: ann.team.id,
      categoryKey: "NVIDIA_GPU",
      hardwareId: ann.hardware.id,
    };
    const id = await applyToJoin(league.app, "a", {
      ...scripted(league, "Bo", card(PPD, "2031-05-01")),
      ...application,
    });
    await approveForNextMonth(league.app, ADMIN, id);
    const [may] = await outage();
    expect([may.points, (await league.score({ id: 2 })).points]).toEqual([
      near(1.5 * PPD),
      near(5 * PPD),
    ]);
  });
});

test.each(["00:05", "00:55", "05:55"])(
  "a passkey change waits out a zero at midnight, until %s",
  async (time) => {
    const league = await newLeague({ now: utc("2031-03-31T22:00") });
    const ann = await league.join();
    const id = await approveLater(league, ann, league.donor());
    await league.tickAt("2031-03-31T23:55:00Z");
    league.earn(ann, 300_000);
    league.upstream.fault = ({ passkey }) =>
      passkey === ann.passkey ? { totals: { points: 0, units: 0 } } : undefined;
    await league.tickAt("2031-04-01T00:00:00Z");
    expect((await findRequest(league.app.db, id)).state).toBe("deferred");
    league.upstream.fault = () => undefined;
    await league.tickAt(`2031-04-01T${time}:00Z`);
    await league.tickAt(league.now.getTime() + 10 * 60_000);
    expect([
      (await findRequest(league.app.db, id)).state,
      (await league.result("2031-03")).totals.points,
    ]).toEqual(["completed", 300_000]);
  },
);

test("a passkey change waits for the old one's backlog", async () => {
  const league = await newLeague({ now: utc("2031-03-31") });
  const truth = card(PPD, "2031-03-31", "2031-04-01");
  const ann = await joinScripted(
    league,
    "Ann",
    (time) =>
      truth(during(time, "2031-03-31T06:00", "2031-04-01T03:00") ? utc("2031-03-31T06:00") : time),
    { ppd: PPD },
  );
  const id = await approveLater(league, ann, league.donor());
  await runUntil(league, "2031-04-01T05:00");
  expect([
    (await findRequest(league.app.db, id)).state,
    (await league.result("2031-03")).totals.points,
  ]).toEqual(["completed", PPD]);
});

test.each([
  ["once a poll has found it unknown", { status: 404 }, 1, {}],
  ["after a day of failures", { status: 500 }, 24 * 60, {}],
  ["at once, if the organiser says so", { status: 500 }, undefined, { withoutLastReading: "on" }],
])("an old name that no longer answers can be changed %s", async (_, fault, minutes, more) => {
  const league = await newLeague();
  const ann = await league.join();
  await league.earnAndPoll(ann, 40);
  const fresh = league.donor();
  league.upstream.fault = ({ passkey }) => (passkey === ann.passkey ? fault : undefined);
  await expect(updateParticipant(league.app, ADMIN, ann.id, fresh)).rejects.toThrow(
    "without a last reading",
  );
  if (minutes) await league.poll().then(() => league.advance(minutes));
  await updateParticipant(league.app, ADMIN, ann.id, { ...fresh, ...more });
  await league.earnAndPoll(fresh, 2);
  expect((await league.score(ann)).points).toBe(42);
});

test("a provisional month keeps the names, captains and boards of its end", async () => {
  const league = await newLeague({ now: utc("2031-03-31T12:00") });
  const { app } = league;
  const ann = await league.join({
    name: "Ann",
    captain: true,
    categoryKey: "NVIDIA_GPU",
    team: await league.team("Red"),
  });
  await league.earnAndPoll(ann, 70);
  const atEnd = await loadSheet(app.db, "2031-03");
  league.upstream.fault = () => ({ status: 503 });
  await league.tickAt("2031-04-01T02:00:00Z");
  await updateTeam(app, ADMIN, ann.team.id, { name: "Crimson" });
  await updateParticipant(app, ADMIN, ann.id, {
    displayName: "Anna",
    categoryKey: "WILDCARD",
    captain: false,
  });
  await updateHardware(app, ADMIN, ann.hardware.id, {
    ...ann.hardware,
    displayName: "Renamed",
    averagePpd: 5,
  });
  await deleteCategory(app, ADMIN, "NVIDIA_GPU");
  await createCategory(app, ADMIN, { key: "NEW", name: "New", slots: 1 });
  expect(await loadSheet(app.db, "2031-03")).toEqual(atEnd);
  league.upstream.fault = () => undefined;
  await league.tickAt("2031-04-01T02:55:00Z");
  expect((await league.result("2031-03")).sheet).toEqual(atEnd);
  expect((await league.standings()).teams[0].name).toBe("Crimson");
});

test("a deleted team keeps its retired scores on the month's board, and is gone the next", async () => {
  const league = await newLeague({ now: utc("2031-03-31T12:00") });
  const ann = await league.join({ team: await league.team("Red") });
  league.earn(ann, 70);
  await retireParticipant(league.app, ADMIN, ann.id);
  for (const { id } of [ann.team, await league.team("Empty")])
    await deleteTeam(league.app, ADMIN, id);
  await deleteHardware(league.app, ADMIN, ann.hardware.id);
  await league.tickAt("2031-04-01T00:00:00Z");
  expect((await league.result("2031-03")).teams).toMatchObject([
    { name: "Red", score: { points: 70 } },
  ]);
  expect((await league.standings()).teams).toEqual([]);
});

test("what an approved change needs cannot be deleted, by hand or by LARS", async () => {
  const league = await newLeague();
  const { app, upstream } = league;
  upstream.larsRows = [larsRow("Next", "Nvidia", 900), larsRow("Top", "Nvidia", 1800)];
  await runNow(app, ADMIN, "lars");
  const [[next], ann, team] = [
    await listHardware(app.db),
    await league.join({ name: "Ann" }),
    await league.team(),
  ];
  const id = await approveLater(league, ann, { hardwareId: next.id });
  const application = {
    ...league.donor(),
    displayName: "Bo",
    teamId: team.id,
    categoryKey: "NVIDIA_GPU",
    hardwareId: ann.hardware.id,
  };
  await approveForNextMonth(app, ADMIN, await applyToJoin(app, "a", application));
  await expect(deleteHardware(app, ADMIN, next.id)).rejects.toThrow("from next month by Ann");
  await expect(deleteTeam(app, ADMIN, team.id)).rejects.toThrow("from next month by Bo");
  await expect(deleteCategory(app, ADMIN, "NVIDIA_GPU")).rejects.toThrow("from next month by Bo");
  upstream.larsRows.shift();
  await runNow(app, ADMIN, "lars");
  await league.tickAt("2031-04-01T00:00:00Z");
  expect((await findRequest(app.db, id)).state).toBe("completed");
});

test("a card that LARS renames keeps pace with its equal, and can be linked to its new name", async () => {
  const league = await newLeague();
  const { app, upstream } = league;
  const feed = (name, best) => [
    larsRow(name, "Nvidia", 1e6),
    larsRow("Equal", "Nvidia", 1e6),
    larsRow(`Top ${best}`, "Nvidia", best),
  ];
  upstream.larsRows = feed("Old", 4e6);
  await runNow(app, ADMIN, "lars");
  const ann = await league.join({ hardware: await findHardwareByName(app.db, "Old") });
  upstream.larsRows = feed("New", 8e6);
  await runNow(app, ADMIN, "lars");
  await league.earnAndPoll(ann, 10);
  expect([(await league.score(ann)).multiplied, await listInbox(app)]).toMatchObject([
    80,
    [{ kind: "unlisted" }],
  ]);

  await expect(
    linkHardware(app, ADMIN, ann.hardware.id, { listedId: ann.hardware.id }),
  ).rejects.toThrow("Choose a listed Nvidia GPU");
  await linkHardware(app, ADMIN, ann.hardware.id, {
    listedId: (await findHardwareByName(app.db, "New")).id,
  });
  expect([await league.member(ann), await listInbox(app)]).toMatchObject([
    { hardware: { name: "New" }, score: { multiplied: 80 } },
    [],
  ]);
});

test("an earlier start day does not reach back to gains that were already left out", async () => {
  const league = await newLeague({ now: utc("2031-04-01T10:00") });
  const ann = await league.join();
  await league.earnAndPoll(ann, 500);
  league.app = league.newInstance({ COMPETITION_START_DAY: "1" });
  league.advance(60);
  await league.earnAndPoll(ann, 7);
  expect((await league.score(ann)).points).toBe(7);
});

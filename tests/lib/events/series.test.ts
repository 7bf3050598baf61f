import { expect, test } from "vitest";
import { createAccount } from "@/lib/access/accounts";
import { eraseEntrantName } from "@/lib/events/entrants/edit";
import { deleteEvent } from "@/lib/events/planning/delete";
import { updateEvent } from "@/lib/events/planning/update";
import { listRevisions } from "@/lib/events/results";
import { deleteSeries, saveSeries } from "@/lib/events/series/edit";
import { linkNames, loadLinking, unlinkNames } from "@/lib/events/series/links";
import { findSeriesPosition } from "@/lib/events/series/position";
import { listRounds } from "@/lib/events/series/table";
import { apiClient } from "@/tests/support/api";
import { boincEvent, creditAt, OWLS, startProject } from "@/tests/support/boinc-events";
import { HOUR, PlayedEvent } from "@/tests/support/events";
import { ADMIN } from "@/tests/support/league";
import { basic } from "@/tests/support/server";
import { failureOf, newLeague } from "@/tests/support/vitest";

const MIDNIGHT = Date.parse("2031-03-11T00:00:00Z");
const hour = (number) => new Date(MIDNIGHT + number * HOUR).toISOString();
const idOf = async (event, name) => (await event.entered(name)).entrant.id;

async function tableOf(league, { id }) {
  const { rows } = await apiClient(league.app).get(`/series/${id}`);
  return rows.map(({ rank, name, points, placings }) => [
    rank,
    name,
    points,
    placings.map(({ rank }) => rank),
  ]);
}

// What each earns in every hour, before, during and after the event.
const FOLDING = { Ann: 9000, Bo: 8000, Cy: 7000 };
const COMET = { ann_b: 100.5, Bo: 300, Cy: 200, Di: 450 };
const PRIMES = { "Ann B": 20, Bo: 10, Di: 30, Cy: 10 };

test("a series over three projects, an outage and a newcomer ends on the true table", async () => {
  const league = await newLeague({ now: hour(-1) });
  const series = await saveSeries(league.app, ADMIN, { name: "Triple", scale: "10, 6, 4, 2" });
  const span = (from, to) => ({ startsAt: hour(from), endsAt: hour(to), seriesId: series.id });
  const comet = startProject(league, "Comet@home", ...Object.keys(COMET));
  const primes = startProject(league, "Primes", ...Object.keys(PRIMES));
  const fold = await PlayedEvent.create(league, span(0, 4));
  const second = await boincEvent(league, comet, span(2, 8));
  const third = await boincEvent(league, primes, span(8, 12));
  fold.donors(...Object.keys(FOLDING));
  const positionOf = async (event, name) =>
    findSeriesPosition(league.app.db, series, await idOf(event, name), league.now);
  const di = comet.members.get(4);

  for (let now = 0; now <= 13; now += 1) {
    for (const [name, points] of Object.entries(FOLDING)) fold.earn(name, points);
    Object.values(COMET).forEach((credit, index) => comet.earn(index + 1, credit));
    Object.values(PRIMES).forEach((credit, index) => primes.earn(index + 1, credit));
    di.team = now >= 5 ? OWLS : 99;
    comet.fault = now >= 7 && now <= 10 ? "maintenance" : undefined;
    fold.file.publish(new Date(hour(now)));
    await league.tickAt(hour(now));
    if (now !== 10) continue;
    // Only the first event is final, so only its points are in the total.
    const table = await tableOf(league, series);
    expect(table.flatMap(([, , points]) => points || [])).toEqual([10, 6, 4]);
    expect(await positionOf(third, "Di")).toMatchObject({
      rank: "4th",
      score: "0 points",
      advice: [expect.stringContaining("so far: 1st, which would add 10 points.")],
    });
  }

  const times = (rates, hours) =>
    Object.fromEntries(Object.entries(rates).map(([name, rate]) => [name, rate * hours]));
  expect(await fold.scores()).toEqual(times(FOLDING, 4));
  expect(await second.scores()).toEqual({ ...times(COMET, 6), Di: COMET.Di * 3 });
  expect(await third.scores()).toEqual(times(PRIMES, 4));
  expect(await listRevisions(league.app.db, second.id)).toMatchObject([
    { notes: [expect.stringContaining("Gains over the end were shared by time")] },
  ]);

  // Nobody is linked by their name alone.
  expect(await tableOf(league, series)).toHaveLength(11);
  const link = (first, second) => linkNames(league.app, ADMIN, series.id, { first, second });
  const { db } = league.app;
  const { likely } = await loadLinking(db, series.id, await listRounds(db, series.id));
  for (const [first, other] of likely) await link(first.id, other.id);
  await link(await idOf(fold, "Ann"), await idOf(third, "Ann B"));

  // Comet: Bo 1,800, Di 1,350, Cy 1,200 and Ann 603. Primes: Di, Ann, then Bo and Cy level.
  expect(await tableOf(league, series)).toEqual([
    [1, "Bo", 6 + 10 + 4, [2, 1, 3]],
    [2, "Ann", 10 + 2 + 6, [1, 4, 2]],
    [3, "Di", 6 + 10, [2, 1]],
    [4, "Cy", 4 + 4 + 4, [3, 3, 3]],
  ]);
  const ann = await positionOf(fold, "Ann");
  expect(ann).toMatchObject({
    name: "Ann",
    rank: "2nd",
    outOf: "of 4",
    score: "18 points",
    rivals: [
      { rank: "1st", name: "Bo", gap: "2 ahead" },
      { rank: "3rd", name: "Di", gap: "2 behind" },
    ],
    advice: [],
  });
  expect(await positionOf(third, "Ann B")).toEqual(ann);
  // On this scale three have 9 points. All have a first and a second place, and Bo a third.
  await saveSeries(league.app, ADMIN, { name: "Triple", scale: "5, 4" }, series.id);
  expect((await tableOf(league, series)).map((row) => row.slice(0, 3))).toEqual([
    [1, "Bo", 9],
    [2, "Ann", 9],
    [3, "Di", 9],
    [4, "Cy", 0],
  ]);
});

test("names are linked, shown, parted and erased, through the API too", async () => {
  const league = await newLeague();
  const { app } = league;
  await createAccount(app, ADMIN, { name: "keeper", password: "a-long-password", role: "admin" });
  const api = apiClient(app);
  const post = (path, body, headers = basic("keeper", "a-long-password")) =>
    api.call("POST", path, {
      body: JSON.stringify(body),
      headers: { "content-type": "application/json", ...headers },
    });
  expect((await post("/series", { name: "Pair" }, {})).status).toBe(401);
  expect((await post("/series", { name: "Pair", scale: [1, 5] })).status).toBe(400);
  const { body: series } = await post("/series", { name: "Pair", scale: [5, 3, 1] });
  expect((await api.get("/series")).items).toEqual([series]);
  expect((await api.call("GET", "/series/99")).status).toBe(404);

  const project = startProject(league, "Comet@home", "Ann", "Ann’s laptop", "Bo");
  const create = (seriesId, more) =>
    boincEvent(league, project, { endsAt: hour(1), seriesId, ...more });
  const [event, again, apart] = [await create(series.id), await create(series.id), await create()];
  project.teams.set(8, { name: "Larks", credit: 0 });
  expect((await failureOf(create(series.id, { entry: "teams", team: "7, 8" }))).message).toMatch(
    "ranks people",
  );
  await creditAt(league, project, "11T00:00");
  await creditAt(league, project, "11T01:00", { 1: 30, 2: 20, 3: 10 });
  await creditAt(league, project, "11T01:55");
  const [ann, laptop, bo] = (await event.rows()).map(({ id }) => id);
  const table = async () => (await tableOf(league, series)).map((row) => row.slice(1, 3).join(" "));
  const link = async (first, second) =>
    (await post(`/series/${series.id}/links`, { first, second })).status;
  expect(await table()).toEqual(["Ann 10", "Ann’s laptop 6", "Bo 2"]);

  expect(
    await findSeriesPosition(app.db, series, await idOf(apart, "Bo"), league.now),
  ).toBeUndefined();

  expect(await link(ann, await idOf(again, "Ann"))).toBe(400);
  expect(await link(ann, await idOf(apart, "Bo"))).toBe(400);
  expect([await link(ann, laptop), await link(laptop, ann)]).toEqual([201, 400]);
  expect(await table()).toEqual(["Ann 10", "Bo 2"]);
  await unlinkNames(app, ADMIN, series.id, laptop);
  expect(await table()).toHaveLength(3);

  await link(laptop, bo);
  await link(bo, ann);
  expect(await table()).toEqual(["Bo 10"]);
  expect((await api.get(`/series/${series.id}`)).rows[0].placings[0].entrantId).toBe(ann);
  await eraseEntrantName(app, ADMIN, bo);
  await deleteEvent(app, ADMIN, again.id);
  expect(await table()).toEqual(["Ann 5"]);
  await deleteSeries(app, ADMIN, series.id);
  expect((await event.load()).seriesId).toBeNull();
});

test("a sign-up's place in the series does not tell that a secret project is an earlier one", async () => {
  const league = await newLeague();
  const series = await saveSeries(league.app, ADMIN, { name: "Pair", scale: "5, 3" });
  const project = startProject(league, "Comet@home", "Ann", "Bo");
  await boincEvent(league, project, { endsAt: hour(1), seriesId: series.id });
  const secret = await boincEvent(league, project, {
    ...{ startsAt: hour(5), endsAt: hour(9), secretUntil: hour(5) },
    ...{ entry: "sign-up", seriesId: series.id },
  });
  await creditAt(league, project, "11T00:00");
  await creditAt(league, project, "11T01:00", { 1: 30 });
  await creditAt(league, project, "11T01:55");
  const [ann, bo] = [await secret.signUp("Ann"), await secret.signUp("Bo")];
  const positionAt = ({ entrantId }, time) =>
    findSeriesPosition(league.app.db, series, entrantId, new Date(hour(time)));
  expect(await positionAt(ann, 4)).toBeUndefined();
  expect(await positionAt(ann, 5)).toMatchObject({ rank: "1st", score: "5 points" });
  // So the page can go on to a pin of theirs that has a row.
  expect(await positionAt(bo, 5)).toBeUndefined();
});

test("a sign-up for a later event on a secret project gets no place that would tell it", async () => {
  const league = await newLeague();
  const series = await saveSeries(league.app, ADMIN, { name: "Pair", scale: "5, 3" });
  const project = startProject(league, "Comet@home", "Ann");
  await boincEvent(league, project, { endsAt: hour(4), secretUntil: hour(3), seriesId: series.id });
  const later = await boincEvent(league, project, {
    ...{ startsAt: hour(5), endsAt: hour(9) },
    ...{ entry: "sign-up", seriesId: series.id },
  });
  await creditAt(league, project, "11T00:00");
  await creditAt(league, project, "11T00:55", { 1: 30 });
  const { entrantId } = await later.signUp("Ann");
  const positionAt = (time) =>
    findSeriesPosition(league.app.db, series, entrantId, new Date(hour(time)));
  expect(await positionAt(2)).toBeUndefined();
  expect(await positionAt(3)).toMatchObject({ name: "Ann" });
});

test.each([
  ["Annabel", [0, 1]],
  ["ann_b", [1, 0]],
])("a link that shows %s outlasts a project's change of address", async (shown, order) => {
  const league = await newLeague();
  const series = await saveSeries(league.app, ADMIN, { name: "Pair", scale: "5, 3" });
  const comet = startProject(league, "Comet@home", "Annabel");
  const primes = startProject(league, "Primes", "ann_b");
  const fields = { entry: "sign-up", endsAt: hour(1), seriesId: series.id };
  const other = await boincEvent(league, primes, fields);
  comet.fault = "maintenance";
  const url = comet.url.replace("127.0.0.1", "localhost");
  const moved = await boincEvent(league, comet, { ...fields, url, team: "77" });
  const signUps = [await moved.signUp("1"), await other.signUp("1")];
  const [first, second] = order.map((index) => signUps[index].entrantId);
  await linkNames(league.app, ADMIN, series.id, { first, second });
  comet.fault = undefined;
  await updateEvent(league.app, ADMIN, moved.id, { team: String(OWLS) });

  await league.tickAt(hour(0));
  primes.earn(1, 20);
  await creditAt(league, comet, "11T01:00", { 1: 30 });
  await creditAt(league, comet, "11T01:55");
  expect(await tableOf(league, series)).toEqual([[1, shown, 10, [1, 1]]]);
});

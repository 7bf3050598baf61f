import { expect, test } from "vitest";
import { eraseEntrantName } from "@/lib/events/entrants/edit";
import { giveRigToken } from "@/lib/events/entrants/rigs";
import { createEvent } from "@/lib/events/planning/create";
import { valuesForCopy } from "@/lib/events/planning/plan";
import { updateEvent } from "@/lib/events/planning/update";
import { eventInboxNotices, eventNotices } from "@/lib/site/notifications/events";
import { runNow } from "@/lib/site/scheduler/direct";
import { nextWake } from "@/lib/site/scheduler/wake";
import { apiClient } from "@/tests/support/api";
import { boincEvent, creditAt, OWLS, startProject } from "@/tests/support/boinc-events";
import { HOUR } from "@/tests/support/events";
import { ADMIN } from "@/tests/support/league";
import { failureOf, newLeague } from "@/tests/support/vitest";

/** Annabel, Bo and Cy (ids 1 to 3) are in the team, which was read at the start. */
async function begin(fields) {
  const league = await newLeague();
  const project = startProject(league, "Comet@home", "Annabel", "Bo", "Cy");
  const event = await boincEvent(league, project, fields);
  const at = (time, gains) => creditAt(league, project, time, gains);
  project.requests.length = 0;
  await at("11T00:00");
  return { league, project, event, at };
}

/** The times of the requests, when the jobs run every so many minutes. */
async function requestsOver(league, project, hours, minutes) {
  const times = [];
  project.onRequest = () => times.push(league.now.toISOString().slice(11, 16));
  for (const end = league.now.getTime() + hours * HOUR; league.now < end;)
    await league.tickAt(league.now.getTime() + minutes * 60_000);
  return times;
}

test("one request an hour serves every event on a team, up or down, and however often it is asked for", async () => {
  const { league, project } = await begin();
  await boincEvent(league, project, { name: "Another" });
  project.requests.length = 0;
  expect(await requestsOver(league, project, 2, 10)).toEqual(["01:00", "02:00"]);
  await runNow(league.app, ADMIN, "source");
  project.fault = "maintenance";
  expect(await requestsOver(league, project, 2, 10)).toEqual(["03:00", "04:00"]);
  expect(project.requests.map(({ path }) => path)).toEqual(
    Array(4).fill("team_email_list.php?teamid=7&xml=1"),
  );
});

test("a project that refuses us is asked ever less often, and not before it says", async () => {
  const { league, project, event, at } = await begin();
  await at("11T00:55");
  project.fault = { status: 403 };
  expect(await requestsOver(league, project, 15, 60)).toEqual(["01:55", "03:55", "07:55", "15:55"]);
  expect(await event.inbox()).toMatchObject([{ summary: expect.stringContaining("HTTP 403") }]);
  project.fault = { status: 503, retryAfter: String(3 * 3600) };
  await at("11T23:55");
  project.fault = undefined;
  project.earn(1, 50);
  expect(await requestsOver(league, project, 4, 60)).toEqual(["02:55", "03:55"]);
  expect([await event.scores(), await event.inbox()]).toEqual([{ Annabel: 50 }, []]);
});

test("a team is found by its name, its ID or its page, and a mistake is named", async () => {
  const league = await newLeague();
  const project = startProject(league, "Comet@home");
  project.teams.set(8, { name: "Night Owls & Larks", credit: 1 });
  const create = (team, more) => boincEvent(league, project, { team, ...more });
  for (const [typed, id] of [
    ["night owls", OWLS],
    ["& larks", 8],
    ["8", 8],
    [`${project.url}team_display.php?teamid=7`, OWLS],
  ])
    expect((await (await create(typed)).load()).source).toMatchObject({
      project: "Comet@home",
      teams: [id],
      teamName: project.teams.get(id).name,
    });
  const refusal = async (...given) => (await failureOf(create(...given))).details.fields;
  expect((await refusal("Owls")).team).toMatch("Night Owls (ID 7) and Night Owls & Larks (ID 8)");
  expect((await refusal("Hawks")).team).toMatch("no team with that in its name");
  expect((await refusal("7, 8")).team).toMatch("choose whole teams");
  expect((await refusal("9")).team).toBe("Comet@home has no team with the ID 9.");
  expect((await refusal("7, 9", { entry: "teams" })).team).toMatch("the ID 9");
  expect((await refusal("7", { url: "my project" })).url).toMatch("type its address");
  expect((await refusal("7", { url: `${project.url}typo/` })).url).toMatch("no BOINC project");
  project.fault = { errorNumber: -183 };
  expect((await refusal("Owls")).team).toMatch(/down for maintenance.*give the team’s ID/);
  expect((await (await create("7")).load()).source.teamName).toBe("Night Owls");
});

test("a leaver keeps what they earned, and neither a return nor a newcomer brings credit along", async () => {
  const { project, event, at } = await begin();
  await at("11T00:55", { 1: 100.5, 2: 10.5 });
  project.members.get(1).team = project.members.get(2).team = 0;
  project.members.set(4, { name: "Di", team: OWLS, credit: 7e9 });
  project.members.set(5, { name: "Ed", team: OWLS, credit: 0 });
  await at("11T01:55", { 1: 5000, 2: 5000, 3: 1 });
  await at("11T08:55", { 1: 5000, 4: 30 });
  project.members.get(1).team = OWLS;
  await at("11T09:55");
  await at("11T10:55", { 1: 7.5 });
  expect(await event.scores()).toEqual({ Annabel: 108, Di: 30, Bo: 10, Cy: 1 });
  expect(await event.inbox()).toEqual([]);
});

test("a reply that is cut off, a login page or a warning loses and doubles nothing", async () => {
  const { project, event, at } = await begin();
  const seen = [];
  for (const [hour, fault] of ["cut", "login", { errorNumber: -138 }, "warning"].entries()) {
    project.fault = fault;
    await at(`11T0${hour}:55`, { 1: 10 });
    seen.push(await event.scores());
  }
  expect(seen).toEqual([{}, {}, {}, { Annabel: 40 }]);
});

test.each(["export", "list", "organiser"])(
  "an account that the %s shows to be deleted keeps its score, and its name is in no table",
  async (how) => {
    const { league, project, event, at } = await begin({ entry: "sign-up" });
    project.teams.set(8, { name: "Her old team", credit: 0 });
    project.members.get(1).team = 8;
    const past = await boincEvent(league, project, { team: "8", endsAt: "2031-03-11T02:00Z" });
    await at("11T00:55");
    for (const time of ["11T02:00", "11T02:55"]) await at(time, { 1: 5 });
    expect((await past.load()).closedAt).not.toBeNull();
    await at("11T08:55");
    project.members.get(1).team = OWLS;
    await at("11T09:55");
    const { entrantId } = await event.signUp("Annabel", { contact: "annabel@example.org" });
    await event.signUp("Annabel", { contact: "annabel@example.com" });
    await giveRigToken(league.app, ADMIN, entrantId, { name: "Annabel’s desk" });
    await at("11T10:55", { 1: 40 });

    const erase = () => eraseEntrantName(league.app, ADMIN, entrantId);
    await expect(erase()).rejects.toThrow("would bring the name back");
    if (how === "list") project.members.get(1).name = "deleted";
    else project.members.delete(1);
    if (how === "export") project.deleted.push(1);
    if (how === "organiser") await at("11T11:55").then(erase);
    await at("12T10:55");
    expect([await event.scores(), await past.scores()]).toEqual([
      { "Deleted account": 40 },
      { "Deleted account": 5 },
    ]);
    expect(JSON.stringify(await league.dump())).not.toMatch(/annabel/i);
  },
);

test("deleted accounts are asked for once a day, and only once someone has left", async () => {
  const { project, event, at } = await begin();
  const asked = () => project.requests.filter(({ path }) => path.startsWith("stats/")).length;
  await at("11T00:55", { 2: 5 });
  expect(asked()).toBe(0);
  project.members.get(2).team = 0;
  for (const time of ["11T01:55", "11T02:55", "12T00:55", "12T01:55"]) await at(time);
  expect([asked(), await event.scores()]).toEqual([2, { Bo: 5 }]);
});

test("late credit counts until its time, and an active day is one of the event's on which credit rose", async () => {
  const { league, event, at } = await begin({ lateHours: 24, minDays: 2 });
  await at("11T00:55", { 1: 1, 2: 1, 3: 0.5 });
  for (const time of ["11T23:55", "12T00:55", "12T23:55"]) await at(time);
  await at("13T00:55");
  await at("13T01:55", { 1: 10 });
  for (const time of ["14T00:00", "14T00:55"]) await at(time);
  await at("14T01:55", { 2: 100 });
  expect((await event.load()).closedAt).toBeNull();
  await at("14T23:55");
  await at("15T00:00", { 2: 1000 });
  await at("15T00:55", { 1: 9000, 2: 9000 });
  expect((await event.load()).closedAt).toEqual(league.now);
  expect(await event.rows()).toMatchObject([
    { name: "Bo", points: 1101, activeDays: 1, qualified: false },
    { name: "Annabel", points: 11, activeDays: 2, qualified: true },
  ]);
});

test("credit from after an end at noon makes no active day of that day", async () => {
  const { league, event, at } = await begin({ endsAt: "2031-03-11T12:10Z", lateHours: 6 });
  await at("11T11:55", { 3: 5 });
  expect(await nextWake(league.app, league.now)).toEqual(new Date("2031-03-11T12:10Z"));
  await at("11T12:10", { 1: 10 });
  await at("11T12:55", { 1: 10, 2: 70, 3: 1 });
  await league.tickAt("2031-03-11T18:10Z");
  expect(await event.rows()).toMatchObject([
    { name: "Bo", points: 70, activeDays: 0 },
    { name: "Annabel", points: 20, activeDays: 1 },
    { name: "Cy", points: 6, activeDays: 1 },
  ]);
});

test("nor does an estimate from after that end excuse the day", async () => {
  const { event, at } = await begin({ endsAt: "2031-03-11T12:10Z", lateHours: 6, minDays: 1 });
  for (const time of ["11T12:10", "11T16:10"]) await at(time);
  await at("11T20:10", { 1: 100 });
  expect(await event.rows()).toMatchObject([
    { points: 50, activeDays: 0, excusedDays: 0, qualified: false },
  ]);
});

test("a name can be erased after its event, though the next one is planned", async () => {
  const { league, project, event, at } = await begin({ endsAt: "2031-03-11T01:00Z" });
  for (const time of ["11T01:00", "11T01:55"]) await at(time, { 1: 5 });
  await boincEvent(league, project, { startsAt: "2031-04-11T00:00Z", endsAt: "2031-04-12T00:00Z" });
  await eraseEntrantName(league.app, ADMIN, (await event.entered("Annabel")).entrant.id);
  expect(await event.scores()).toEqual({ "Deleted account": 5 });
});

test("a project under two addresses is one project, and is read once", async () => {
  const { league, project, event, at } = await begin();
  const url = project.url.replace("127.0.0.1", "localhost");
  const other = await boincEvent(league, { url });
  project.requests.length = 0;
  await at("11T00:55", { 1: 10 });
  expect((await other.load()).sourceId).toBe((await event.load()).sourceId);
  expect([url === project.url, project.requests.length]).toEqual([false, 1]);
});

test("a project that was down when it was chosen gets its names with its first reading", async () => {
  const league = await newLeague();
  const project = startProject(league, "Comet@home", "Annabel");
  project.fault = "maintenance";
  const event = await boincEvent(league, project);
  expect((await event.load()).source.teamName).toBeNull();
  project.fault = undefined;
  await creditAt(league, project, "11T00:00");
  expect((await event.load()).source).toMatchObject({
    project: "Comet@home",
    teamName: "Night Owls",
  });
  project.requests.length = 0;
  await creditAt(league, project, "12T00:55");
  expect(project.requests).toHaveLength(1);
});

test("a team ID that was mistyped while its project was down is corrected with the sign-ups kept", async () => {
  const league = await newLeague();
  const project = startProject(league, "Comet@home", "Annabel");
  project.fault = "maintenance";
  const url = project.url.replace("127.0.0.1", "localhost");
  const event = await boincEvent(league, project, { url, team: "77", entry: "sign-up" });
  await event.signUp("1");
  project.fault = undefined;
  await updateEvent(league.app, ADMIN, event.id, { team: String(OWLS) });
  await creditAt(league, project, "11T00:00");
  await creditAt(league, project, "11T00:55", { 1: 10 });
  expect(await event.scores()).toEqual({ Annabel: 10 });
});

test("a copy of an event keeps its project secret for as long as the original does", async () => {
  const { league, event } = await begin({ secretUntil: "2031-03-13T00:00Z" });
  const original = await event.load();
  const copy = await createEvent(league.app, ADMIN, {
    ...valuesForCopy(original, league.now),
    ...{ startsAt: "2031-04-01T00:00", endsAt: "2031-04-02T00:00" },
  });
  expect(copy.secretUntil).toEqual(original.secretUntil);
  expect(valuesForCopy(original, original.secretUntil).secretUntil).toBeNull();
});

test("whole teams compete in one request, and keep what a member earned before moving", async () => {
  const league = await newLeague();
  const project = startProject(league, "Comet@home", "Annabel");
  project.teams.set(8, { name: "Larks", credit: 12.5 });
  const event = await boincEvent(league, project, { entry: "teams", team: "8, 7" });
  project.requests.length = 0;
  await creditAt(league, project, "11T00:00");
  await creditAt(league, project, "11T00:55", { 1: 300 });
  project.members.get(1).team = 8;
  project.teams.get(8).name = "Skylarks";
  await creditAt(league, project, "11T01:55", { 1: 20 });
  expect(await event.scores()).toEqual({ "Night Owls": 300, Skylarks: 20 });
  expect(project.requests.map(({ path }) => path)).toEqual(
    Array(3).fill("team_lookup.php?team_ids=7,8&format=xml"),
  );
});

test("people sign up by name or ID, namesakes must choose, and an account key is refused", async () => {
  const { project, event, at } = await begin({ entry: "sign-up" });
  project.members.set(4, { name: "Bo", team: OWLS, credit: 3 });
  await at("11T00:55", { 1: 10, 2: 20, 3: 30 });
  const asked = project.requests.length;
  expect(await event.signUp("Annabel")).toMatchObject({ status: "found" });
  expect(await event.signUp("3")).toMatchObject({ status: "found" });
  expect(await event.signUp("9")).toMatchObject({ status: "waiting" });
  expect(await event.signUp("Nobody")).toMatchObject({ verdict: "missing", mayKeep: false });
  const { candidates } = await event.signUp("Bo");
  expect(candidates.map(({ key }) => key)).toEqual(["2", "4"]);
  await event.signUp("Bo", { intent: candidates[0].choice });
  expect((await failureOf(event.signUp("0f".repeat(16)))).message).toMatch("account key");
  expect(project.requests).toHaveLength(asked);

  project.members.set(9, { name: "Ida", team: OWLS, credit: 5e8 });
  project.members.get(3).name = "Cyrus";
  await at("11T01:55");
  await at("11T02:55", { 9: 4 });
  expect(await event.scores()).toEqual({ Cyrus: 30, Bo: 20, Annabel: 10, Ida: 4 });
});

// tests/server/secret-project.test.ts does the same for pages, feeds and badges.
test("a secret project is in no API reply, notice, error or log until its time", async () => {
  const { league, project, event, at } = await begin({ secretUntil: "2031-03-13T00:00Z" });
  const { db } = league.app;
  const api = apiClient(league.app);
  await at("11T00:55", { 1: 10 });
  await at("12T00:55");
  project.fault = { status: 500 };
  for (const time of ["12T01:55", "12T05:55"]) await at(time);
  const { entrant } = await event.entered("Annabel");
  const paths = ["", "/standings", "/feed", "/draws", `/entrants/${entrant.id}`, "/entrants/99"];
  const told = async () => ({
    list: await api.get("/events"),
    replies: await Promise.all(paths.map((path) => api.get(`/events/${event.id}${path}`))),
    notices: await eventNotices(db, league.now),
    troubles: (await eventInboxNotices(db, league.now)).upstream,
    refusal: (await failureOf(event.signUp("Bo"))).message,
    jobs: await league.rows("select * from job_runs"),
    logs: league.logs,
  });
  const before = await told();
  expect([before.notices.length > 1, before.troubles.length]).toEqual([true, 1]);
  expect(JSON.stringify(before.replies[0])).toContain('"readAt":null');
  expect(JSON.stringify(before)).not.toMatch(/comet|Night Owls/i);

  await at("13T00:00");
  const { list, replies, notices } = await told();
  for (const part of [list, replies[0], replies[2], notices])
    expect(JSON.stringify(part)).toMatch(/Comet/);
});

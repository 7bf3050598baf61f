import { readdirSync, readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { signInAccount, signInParticipant } from "@/lib/access/sign-in";
import { dayOf } from "@/lib/core/time";
import { listEvents } from "@/lib/events/event";
import { approveNow } from "@/lib/league/requests/decide";
import { loadSettings } from "@/lib/platform/settings/site";
import { answerQuestion } from "@/lib/review/questions/decide";
import { listPrivateRigs } from "@/lib/rigs/views";
import { restoreBackup } from "@/lib/site/backup/restore";
import { prepareSite } from "@/lib/site/prepare";
import { listHappenings } from "@/lib/standings/happenings/list";
import { refreshHappenings } from "@/lib/standings/happenings/refresh";
import { textOf } from "@/lib/standings/happenings/wording";
import { loadTeamRace } from "@/lib/standings/scoreboard/race";
import { loadScoreboard } from "@/lib/standings/scoreboard/scoreboard";
import { loadStatus } from "@/lib/standings/status";
import { ADMIN, LIFETIME, MIGRATIONS, passkeyOf } from "@/tests/support/league";
import { runSql } from "@/tests/support/postgres";
import { formOf } from "@/tests/support/scoreboard";
import { newLeague } from "@/tests/support/vitest";

const FORMATS = readdirSync("tests/fixtures").filter((name) => name.startsWith("format-"));

test("the present format has its fixtures", () =>
  expect(FORMATS).toContain(`format-${MIGRATIONS.length}`));

describe.each(FORMATS)("%s", (format) => {
  const fixture = (name) => `tests/fixtures/${format}/${name}`;

  test.each([
    [
      "database",
      (league) =>
        runSql(
          league.env.DATABASE_URL,
          gunzipSync(readFileSync(fixture("database.sql.gz"))).toString(),
        ),
    ],
    ["backup", (league) => restoreBackup(league.app, MIGRATIONS, fixture("backup.gz"))],
  ])("its %s opens whole, and scores on", async (_, load) => {
    const league = await newLeague({ migrate: false, now: "2031-04-03T10:00:00Z" });
    const { app } = league;
    await load(league);
    await prepareSite(app, MIGRATIONS);

    const hashes = (
      await league.rows("select hash from drizzle.__drizzle_migrations order by id")
    ).map((row) => row.hash);
    expect(hashes, "a migration that has landed was edited").toEqual(
      MIGRATIONS.map(({ hash }) => hash),
    );
    expect(await league.result("2031-03")).toMatchObject({
      revision: 2,
      teams: [
        { name: "Red", score: { multiplied: 3529 } },
        { name: "Blue", score: { multiplied: 1001 } },
      ],
    });
    expect([
      (await loadSettings(app)).title,
      (await league.questions("hold")).length,
      (await listPrivateRigs(app)).length,
    ]).toEqual(["Test League", 1, 1]);
    const events = (await listEvents(app.db)).map(({ name, summary }) => [name, summary.points]);
    expect(events).toEqual(
      parseInt(format.slice(7)) < 6
        ? []
        : [
            ["Marathon", 8400],
            ["Sprint", 10_125],
          ],
    );
    const ann = { id: 1, foldingName: "Ann", passkey: passkeyOf("Ann") };
    expect([
      await signInAccount(app, "a", "keeper", "keeper-password"),
      await signInParticipant(app, "a", ann),
    ]).toEqual([expect.any(String), expect.any(String)]);
    await approveNow(app, ADMIN, 1);
    league.upstream.set(ann, { points: LIFETIME + 1501, units: 103 });
    await league.poll();
    expect(await league.member(ann)).toMatchObject({
      liveStatsLink: "https://example.org/",
      score: { points: 500, multiplied: 1250, units: 2 },
    });
  });
});

// Ann's new hardware (×3 to ×1) and Di's new passkey are approved for April. Bo has 20,000,000 on
// hold with 300 behind it, and Cy's total has dropped by 500. Each had scored 1,001.
test("what was under way in format 2 carries on", async () => {
  // Under these limits Bo's gain would not have been held.
  const env = { HOLD_MINIMUM_POINTS: "99000000", ENABLE_LARS_HARDWARE_UPDATE: "false" };
  const league = await newLeague({ migrate: false, now: "2031-03-31T00:00:00Z", env });
  await restoreBackup(league.app, MIGRATIONS, "tests/fixtures/format-2/under-way.backup.gz");
  await prepareSite(league.app, MIGRATIONS);
  const people = Object.entries({
    Ann: [1001, 1],
    Bo: [20_001_301, 9],
    Cy: [501, 1],
    Di: [1001, 1],
  }).map(([name, [points, units]], index) => {
    const person = { ...league.donor(name), id: index + 1 };
    league.earn(person, points, units);
    return person;
  });
  const [ann, , cy] = people;
  const newKey = league.donor("Di", "e".repeat(32));
  const scores = async (month) =>
    Promise.all(people.map(async (person) => (await league.score(person, month)).multiplied));

  league.earn(cy, 20);
  await league.tickAt("2031-03-31T00:55:00Z");
  expect([await scores(), await league.questions()]).toMatchObject([
    [3003, 1001, 1001, 1001],
    [
      { kind: "hold", amount: 20_000_000 },
      { kind: "drop", amount: 500 },
    ],
  ]);
  await answerQuestion(league.app, ADMIN, await league.decide("hold", "discard"), "undo");
  await league.decide("hold", "accept");
  await league.decide("drop", "reanchor");
  expect(await scores()).toEqual([3003, 20_001_301, 1021, 1001]);

  await league.tickAt("2031-03-31T23:55:00Z");
  for (const credentials of [ann, newKey]) league.earn(credentials, 7000);
  await league.tickAt("2031-04-08T00:00:00Z");
  expect(await scores()).toEqual([expect.closeTo(5000, -1), 0, 0, 5000]);
});

// Reset on 22 and 24 February and on 6 March, each time five seconds after a poll. Blue folded
// 9,000 a day before each and 100 after, Red 100 and 200. Green came and went without a point.
test("a reset in format 2 restarts the pace, the race and the news", async () => {
  const league = await newLeague({ migrate: false, now: "2031-03-06T12:01:00Z" });
  const { app } = league;
  await restoreBackup(app, MIGRATIONS, "tests/fixtures/format-2/resets.backup.gz");
  await prepareSite(app, MIGRATIONS);
  const blue = { id: 2 };
  expect(await formOf(league, blue)).toMatchObject({
    score: { multiplied: 50 },
    today: 50,
    lastDay: 50,
    movement: null,
    projection: null,
  });

  async function raceOfBlue(month) {
    const board = await loadScoreboard(app.db, await loadStatus(app), month);
    const { times, lines } = await loadTeamRace(app.db, board, board.teams, "points");
    return [dayOf(new Date(times[0])), Math.max(...lines.get(blue.id))];
  }
  expect([await raceOfBlue("2031-02"), await raceOfBlue("2031-03")]).toEqual([
    ["2031-02-24", 450],
    ["2031-03-06", 50],
  ]);

  while (await refreshHappenings(app));
  const news = await listHappenings(app.db, { limit: 100 });
  const resets = news.filter(({ kind }) => kind === "reset").map(({ at }) => dayOf(at));
  expect(resets).toEqual(["2031-03-06", "2031-02-24"]);
  const ofBlue = news.filter((item) => item.kind === "lead" && textOf(item).startsWith("Blue"));
  expect(ofBlue).toEqual([]);
});

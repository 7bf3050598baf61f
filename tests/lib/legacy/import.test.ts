import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { actorOf, signInAccount } from "@/lib/access/sign-in";
import { updateParticipant } from "@/lib/league/participants/edit";
import { findParticipant, listRoster } from "@/lib/league/participants/roster";
import { loadHistory } from "@/lib/standings/history/history";
import { parsePeriod } from "@/lib/standings/history/period";
import { ADMIN, passkeyOf } from "@/tests/support/league";
import { importDump, readLegacy } from "@/tests/support/legacy-calls";
import { SMALL_SITE_DUMPED_AT, smallSite } from "@/tests/support/legacy-site";
import { failureOf, newLeague } from "@/tests/support/vitest";

const [TAR, SQL] = ["tar", "sql"].map((form) =>
  gunzipSync(readFileSync(`tests/fixtures/folding-stats.${form}.gz`)),
);

test.each([
  ["tar", TAR],
  ["plain SQL", SQL],
  ["gzipped tar", readFileSync("tests/fixtures/folding-stats.tar.gz")],
  [
    "PowerShell's UTF-16",
    Buffer.from(`\uFEFF${SQL.toString().replaceAll("\n", "\r\n")}`, "utf16le"),
  ],
])("a dump as %s gives the same results and standings as folding-stats", async (_, content) => {
  const league = await newLeague({ now: SMALL_SITE_DUMPED_AT });
  const source = smallSite();
  expect(await importDump(league, content)).toMatchObject({
    differences: [],
    scoresCompared: 25,
    passkeysToReenter: ["Folder 4 (folder4, Red & Co)"],
    counts: { participants: 4, teams: 2, results: 2 },
  });
  const erased = (standings) =>
    JSON.parse(JSON.stringify(standings, (key, value) => (key === "passkey" ? undefined : value)));
  for (const [month, result] of Object.entries(source.results))
    expect(await readLegacy(league, `/results/result/${month.replace("-", "/")}`)).toMatchObject(
      erased(result),
    );
  expect({
    teamLeaderboard: await readLegacy(league, "/stats/leaderboard"),
    userCategoryLeaderboard: await readLegacy(league, "/stats/category"),
  }).toMatchObject(erased(source.standings()));
  const retired = (await league.standings()).teams.flatMap((team) =>
    team.retired.map(({ displayName, score }) => [displayName, team.id, score.multiplied]),
  );
  expect(retired.sort()).toEqual(
    source.retired
      .map(({ profile, score }) => [profile.displayName, profile.team.id, score[1]])
      .sort(),
  );
});

test("after an import the league simply carries on", async () => {
  const league = await newLeague({ now: SMALL_SITE_DUMPED_AT });
  const { app } = league;
  const source = smallSite();
  await importDump(league, TAR);
  const credentialsOf = ({ profile }) => ({
    foldingName: profile.foldingUserName,
    passkey: profile.passkey,
  });
  for (const user of source.users)
    league.upstream.set(credentialsOf(user), {
      points: user.total[0] + 100,
      units: user.total[1] + 1,
    });
  await league.tickAt("2031-03-10T12:55:00Z");
  expect(league.upstream.requestCounts.lars).toBe(0);
  const [ann, bo] = source.users;
  expect(await league.score(ann.profile)).toEqual({
    points: ann.score[0] + 100,
    multiplied: ann.score[1] + 250,
    units: ann.score[2] + 1,
  });

  await updateParticipant(app, ADMIN, 4, { passkey: passkeyOf("folder4") });
  await league.earnAndPoll(credentialsOf(bo), 10);
  expect((await league.score(bo.profile)).points).toBe(bo.score[0] + 10);
  expect((await league.join()).id).toBeGreaterThan(11);
  for (const [name, role] of [
    ["old-admin", "admin"],
    // Again, now that the first sign-in has replaced the imported hash.
    ["old-admin", "admin"],
    ["old-viewer", "read-only"],
  ]) {
    expect((await actorOf(app, await signInAccount(app, "a", name, "old password"))).role).toBe(
      role,
    );
  }

  await league.tickAt("2031-04-01T00:00:00Z");
  expect((await findParticipant(app.db, 3)).liveStatsLink).toBe("https://example.org/live");
  await league.adjust({ id: 3 }, { month: "2031-01", multiplied: 1 });
  const januaryTotal = source.results["2031-01"].teamLeaderboard.reduce(
    (sum, team) => sum + team.teamMultipliedPoints,
    0,
  );
  expect((await league.result("2031-01")).totals.multiplied).toBe(januaryTotal + 1);
});

test("hourly history is kept, and a mover's stays with the team it was earned for", async () => {
  const league = await newLeague({ now: SMALL_SITE_DUMPED_AT });
  await importDump(league, TAR);
  const day = await loadHistory(
    league.app,
    { kind: "participant", id: 3 },
    parsePeriod("day", "2031-02-04"),
  );
  expect(
    day.buckets
      .filter(({ state }) => state === "read")
      .map(({ score }) => score.points)
      .sort(),
  ).toEqual([0, 0, 32_942, 32_942, 32_942, 32_942]);
  const membersOn = async (id, date) => [
    ...(
      await loadHistory(league.app, { kind: "team", id }, parsePeriod("month", "2031-03"))
    ).buckets[date - 1].byParticipant.keys(),
  ];
  expect([await membersOn(2, 5), await membersOn(5, 8)].map((ids) => ids.includes(8))).toEqual([
    true,
    true,
  ]);
  expect(await membersOn(2, 8)).not.toContain(8);
});

test("a dry run, a bad file and a site with data change nothing", async () => {
  const league = await newLeague({ now: SMALL_SITE_DUMPED_AT });
  const before = await league.dump();
  expect((await importDump(league, TAR, true)).counts.participants).toBe(4);
  const cases = [
    [TAR.subarray(0, TAR.length / 2), "cut off"],
    [SQL.subarray(0, SQL.length / 2), "cut off"],
    [SQL.toString().replaceAll("2031-03-10", "2031-03-20"), "2031-03-20, which is in the future"],
    ["PGDMP", "custom format"],
    ["", "not a dump of folding-stats"],
    ["INSERT INTO public.teams VALUES (1);\n", "--inserts"],
    ["COPY public.teams (team_id, user_ids) FROM stdin;\n\\.\n", "before 29 May 2021"],
  ];
  for (const [content, cause] of cases)
    expect((await failureOf(importDump(league, content))).message).toContain(cause);
  expect(await league.dump()).toEqual(before);
  await league.team();
  await expect(importDump(league, TAR)).rejects.toThrow("already has");
});

test("the forms of 2021 are understood", async () => {
  const league = await newLeague({ now: "2021-10-04T12:00:00Z" });
  const result = {
    teamLeaderboard: [
      { teamName: "Red", teamPoints: 130, teamMultipliedPoints: 260, teamUnits: 3 },
    ],
    userCategoryLeaderboard: {
      "nVidia GPU": [
        {
          displayName: "Ann",
          foldingName: "ann",
          hardware: "GTX 970",
          teamName: "Red",
          points: 100,
          multipliedPoints: 200,
          units: 2,
        },
      ],
    },
  };
  const tables = {
    "hardware (hardware_id, hardware_name, display_name, operating_system, multiplier)": [
      "1,GTX 970,GTX 970,Linux,2.0",
      "2,GTX 970,GTX 970,Windows,2.2",
    ],
    "teams (team_id, team_name, forum_link)": ["1,Red,javascript:x"],
    "users (user_id, folding_username, display_username, passkey, category, hardware_id, team_id)":
      [`1,ann,Ann,${passkeyOf("ann")},nVidia GPU,1,1`],
    "user_initial_stats (user_id, utc_timestamp, initial_points, initial_units)": [
      "1,2021-08-01 00:00:00,0,0",
      "1,2021-10-03 00:15:00,900,9",
    ],
    "user_total_stats (user_id, utc_timestamp, total_points, total_units)": [
      "1,2021-08-01 05:55:00,40,1",
      "1,2021-10-02 10:55:00,900,9",
      "1,2021-10-03 00:55:00,910,10",
    ],
    "user_tc_stats_hourly (user_id, utc_timestamp, tc_points, tc_points_multiplied, tc_units)": [
      "1,2021-08-01 05:55:00,40,80,1",
      "1,2021-10-02 10:55:00,700,1400,5",
      "1,2021-10-03 00:55:00,10,20,1",
    ],
  };
  const copies = Object.entries(tables).map(
    ([table, rows]) =>
      `COPY public.${table} FROM stdin;\n${rows.join("\n").replaceAll(",", "\t")}\n\\.\n`,
  );
  copies.push(
    `COPY public.monthly_results (utc_timestamp, json_result) FROM stdin;\n2021-09-30 23:57:00\t${JSON.stringify(result)}\n\\.\n`,
  );
  expect((await importDump(league, copies.join(""))).differences).toEqual([]);

  expect(await listRoster(league.app.db)).toMatchObject([
    { categoryKey: "NVIDIA_GPU", hardware: { make: "NVIDIA" }, team: { forumLink: null } },
  ]);
  expect(await league.result("2021-08")).toMatchObject({
    totals: { multiplied: 80 },
    notes: [expect.stringContaining("rebuilt")],
  });
  expect((await league.result("2021-09")).teams).toMatchObject([
    {
      members: [{ participantId: 1 }],
      retired: [{ displayName: "Former members", score: { multiplied: 60 } }],
    },
  ]);
  expect(await league.rows("select points::int from entries where at >= '2021-10-01Z'")).toEqual([
    { points: 10 },
  ]);
});

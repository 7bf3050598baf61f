import { expect, test } from "vitest";
import { importDump, readLegacy } from "@/tests/support/legacy-calls";
import { LegacySite } from "@/tests/support/legacy-site";
import { newLeague } from "@/tests/support/vitest";

function siteFrom(month) {
  const site = new LegacySite(`${month}-02T10:00:00Z`);
  const [red, blue] = [site.team(1, "Red"), site.team(2, "Blue")];
  const [ann, bo, cy] = [site.user(1, red, 0), site.user(2, red, 1), site.user(3, blue, 2)];
  const until = (time) => site.runUntil(`${month}-${time}:00Z`, 4);
  return { site, red, blue, ann, bo, cy, until };
}

async function imported(site) {
  const league = await newLeague({ now: site.now });
  return { league, report: await importDump(league, site.toSql()) };
}

test.each([
  ["named, while their entries last", false, ["Folder 2", "Folder 3"]],
  ["unnamed, after a reset", true, ["Former members", "Former members"]],
])("a result saved in the running month has those who left: %s", async (_, reset, names) => {
  const { site, red, ann, bo, cy, until } = siteFrom("2031-03");
  until("05T09:00");
  site.remove(bo);
  site.move(cy, red);
  until("06T09:00");
  site.save();
  until("07T09:00");
  site.remove(ann);
  if (reset) site.reset();
  until("08T09:00");
  const { league, report } = await imported(site);

  // Two teams and their people, now and in the result.
  expect(report).toMatchObject({ differences: [], scoresCompared: (reset ? 3 : 6) + 4 });
  const { teamLeaderboard } = site.results["2031-03"];
  expect(await readLegacy(league, "/results/result/2031/3")).toMatchObject({ teamLeaderboard });
  const retired = (await league.result("2031-03")).teams.flatMap((team) => team.retired);
  expect(retired.map((member) => member.displayName).sort()).toEqual(names);
  expect(await readLegacy(league, "/stats/leaderboard")).toMatchObject(
    site.standings().teamLeaderboard,
  );
});

test("a deduction larger than the score goes on eating gains", async () => {
  const { site, ann, bo, until } = siteFrom("2031-03");
  until("04T09:00");
  ann.offset = [-1_000_000, -2_370_000, -2];
  bo.offset = [-5, -9_000_000, -50];
  until("05T09:00");
  const { league, report } = await imported(site);
  expect(report.differences).toEqual([]);

  for (const gain of [100_000, 3_000_000]) {
    for (const user of site.users) user.total = [user.total[0] + gain, user.total[1] + 30];
    site.now += 48 * 3_600_000;
    site.poll();
    league.setTime(site.now);
    for (const { profile, total } of site.users) {
      const credentials = { foldingName: profile.foldingUserName, passkey: profile.passkey };
      league.upstream.set(credentials, { points: total[0], units: total[1] });
    }
    await league.poll();
    for (const { profile, score } of [ann, bo]) {
      const { points, multiplied, units } = await league.score(profile);
      expect([points, units]).toEqual([score[0], score[2]]);
      // The gains before and after the import are rounded apart.
      expect(Math.abs(multiplied - score[1])).toBeLessThanOrEqual(1);
    }
  }
});

test("a move before May 2022 is a move, and a new multiplier is none", async () => {
  const { site, blue, ann, bo, until } = siteFrom("2022-04");
  until("10T09:00");
  const leftBehind = bo.score[1];
  site.move(bo, blue);
  until("15T09:00");
  site.changeMultiplier(ann, 3);
  site.runUntil("2022-05-04T09:00:00Z", 4);
  const { league, report } = await imported(site);

  expect(report.differences).toEqual([]);
  expect(await league.rows("select at from entries where points < 0")).toEqual([]);
  expect(await league.rows("select participant_id from memberships order by 1")).toEqual(
    [1, 2, 2, 3].map((id) => ({ participant_id: id })),
  );
  const { teams } = await league.result("2022-04");
  expect(teams.find(({ name }) => name === "Red").retired).toMatchObject([
    { displayName: "Folder 2", score: { multiplied: leftBehind } },
  ]);
});

test("a request in its first form does not publish what it asked for", async () => {
  const { site, ann, until } = siteFrom("2022-02");
  until("04T09:00");
  const liveStatsLink = "https://example.org/unseen";
  const wanted = JSON.stringify({ ...ann.profile, team: { id: 1 }, liveStatsLink });
  const league = await newLeague({ now: site.now });
  const firstForm = `COPY public.user_changes (user_change_id, user_change, state) FROM stdin;\n1\t${wanted}\tREJECTED\n\\.\n`;
  await importDump(league, site.toSql() + firstForm);
  const changes = await readLegacy(league, "/changes");
  expect(changes).toMatchObject([{ state: "REJECTED" }]);
  expect(JSON.stringify(changes)).not.toContain("unseen");
});

import { readdirSync, readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { signInAccount, signInParticipant } from "@/lib/access/sign-in";
import { approveNow } from "@/lib/league/requests/decide";
import { loadSettings } from "@/lib/platform/settings/site";
import { listPrivateRigs } from "@/lib/rigs/views";
import { restoreBackup } from "@/lib/site/backup/restore";
import { prepareSite } from "@/lib/site/prepare";
import { ADMIN, LIFETIME, MIGRATIONS, passkeyOf } from "@/tests/support/league";
import { runSql } from "@/tests/support/postgres";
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
    const league = await newLeague({ migrate: false, now: "2031-04-03T06:00:00Z" });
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

import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { createAccount } from "@/lib/access/accounts";
import { createBackup } from "@/lib/site/backup/create";
import { downloadBackup, downloadKey, lastDownloads } from "@/lib/site/backup/download";
import { dismissLoss, loadLoss, noticeLoss } from "@/lib/site/backup/loss";
import { restoreBackup } from "@/lib/site/backup/restore";
import {
  backUpBeforeMigrating,
  lastDailyBackup,
  takeDailyBackup,
} from "@/lib/site/backup/rotation";
import { prepareSite } from "@/lib/site/prepare";
import { fillLeague } from "@/tests/support/busy-league";
import { ADMIN, MIGRATIONS } from "@/tests/support/league";
import { until } from "@/tests/support/server";
import { failureOf, newLeague } from "@/tests/support/vitest";

const NOT_KEPT = ["data_versions", "rate_limits"];
const FUTURE = [
  ...MIGRATIONS,
  {
    sql: ["alter table teams add motto text not null default 'Fold on'"],
    hash: "next",
    folderMillis: 9e12,
  },
];

async function backedUp() {
  const league = await newLeague();
  const people = await fillLeague(league);
  const file = path.join(league.folder, "backup.gz");
  await createBackup(league.app, MIGRATIONS, file);
  return { league, file, ...people };
}

test.each([true, false])(
  "a restore brings back every row (site started before: %s)",
  async (migrate) => {
    const { league, file, ann } = await backedUp();
    const copy = await newLeague({ migrate, now: league.now });
    await copy.rows("create table not_ours as select 1");
    await restoreBackup(copy.app, MIGRATIONS, file);
    expect(await copy.dump([...NOT_KEPT, "not_ours"])).toEqual(await league.dump(NOT_KEPT));
    expect(await copy.rows("select * from not_ours")).toHaveLength(1);
    copy.upstream.set(ann, league.upstream.totals(ann));
    await copy.earnAndPoll(ann, 2);
    expect((await copy.score(ann)).points).toBe(402);
  },
);

test("an older backup is migrated, and an older database is backed up before it is", async () => {
  const { league, file } = await backedUp();
  const copy = await newLeague({ migrate: false });
  await restoreBackup(copy.app, FUTURE, file);
  expect(await copy.rows("select distinct motto from teams")).toEqual([{ motto: "Fold on" }]);
  await expect(prepareSite(copy.app, MIGRATIONS)).rejects.toThrow("newer version");
  await backUpBeforeMigrating(league.app, FUTURE, league.folder);
  expect(readdirSync(league.folder)).toContain(`before-migration-${MIGRATIONS.length}.backup.gz`);
});

test("a wrong key, a cut-off file, a newer version or a site with data is named, and changes nothing", async () => {
  const { league, file } = await backedUp();
  const bytes = readFileSync(file);
  const text = gunzipSync(bytes).toString();
  const target = await newLeague();
  const before = await target.dump();
  const cases = [
    [bytes.subarray(0, -20), "cut off"],
    [gzipSync(text.replace('{"end":true}\n', "")), "cut off"],
    [gzipSync(text.replace(/"schema":\d+/, '"schema":999')), "newer version"],
    [gzipSync(text.replace('"format":1', '"format":2')), "newer version"],
    ["just some text", "not a Folding League backup"],
    [bytes, "another ENCRYPTION_KEY", target.newInstance({ ENCRYPTION_KEY: "x".repeat(32) })],
    [bytes, "already has", league.app],
  ];
  for (const [content, cause, app = target.app] of cases) {
    writeFileSync(file, content);
    expect((await failureOf(restoreBackup(app, MIGRATIONS, file))).message).toContain(cause);
  }
  expect(await target.dump()).toEqual(before);
});

test("daily backups rotate, and a failing write is reported and costs no older one", async () => {
  const league = await newLeague({ env: { BACKUPS_KEPT: "2" } });
  const folder = path.join(league.folder, "backups");
  for (const day of [11, 12, 13]) {
    league.setTime(`2031-03-${day}`);
    await takeDailyBackup(league.app, MIGRATIONS, folder);
  }
  expect(readdirSync(folder)).toEqual(["daily-2031-03-12.backup.gz", "daily-2031-03-13.backup.gz"]);
  league.setTime("2031-03-14");
  mkdirSync(path.join(folder, "daily-2031-03-14.backup.gz.partial"));
  await takeDailyBackup(league.app, MIGRATIONS, folder);
  expect((await lastDailyBackup(league.app.db)).failure).toContain("EISDIR");
  expect(
    [12, 13, 14].map((day) => existsSync(path.join(folder, `daily-2031-03-${day}.backup.gz`))),
  ).toEqual([true, true, false]);
});

test("instances that start together migrate once", async () => {
  const league = await newLeague({ migrate: false });
  await Promise.all(
    [league.app, league.newInstance(), league.newInstance()].map((app) =>
      prepareSite(app, MIGRATIONS),
    ),
  );
  expect(await league.rows("select id from drizzle.__drizzle_migrations")).toHaveLength(
    MIGRATIONS.length,
  );
});

test("a new database notices the backups of a lost one, and never pushes them out", async () => {
  const env = { BACKUPS_KEPT: "2" };
  const [lost, empty] = [await newLeague({ env }), await newLeague({ env })];
  const folder = path.join(lost.folder, "backups");
  const fileOf = (day) => `daily-2031-03-${day}.backup.gz`;
  async function backUpOn(league, ...days) {
    for (const day of days) {
      league.setTime(`2031-03-${day}`);
      await takeDailyBackup(league.app, MIGRATIONS, folder);
    }
  }
  await lost.team("Kept");
  await backUpOn(lost, 11, 12, 13);
  // As an earlier version wrote it; and one that is cut off.
  const [older, newer] = [12, 13].map((day) => path.join(folder, fileOf(day)));
  const text = gunzipSync(readFileSync(older)).toString();
  writeFileSync(older, gzipSync(text.replace(/,"origin":"[^"]*"/, "")));
  writeFileSync(newer, readFileSync(newer).subarray(0, -20));

  await noticeLoss(lost.app, folder, false);
  expect(await loadLoss(lost.app.db)).toBeUndefined();
  await backUpOn(empty, 13);
  expect(readdirSync(folder)).toContain(fileOf("13_2"));
  await noticeLoss(empty.app, folder, false);
  expect((await loadLoss(empty.app.db)).backup.file).toBe(older);

  await dismissLoss(empty.app, ADMIN);
  await noticeLoss(empty.app, folder, false);
  expect(await loadLoss(empty.app.db)).toBeUndefined();
  await backUpOn(empty, 14, 15, 16);
  expect(readdirSync(folder)).toEqual([12, 13, 15, 16].map(fileOf));

  // Restored, it owns that backup again.
  await restoreBackup(empty.app, MIGRATIONS, older);
  await empty.rows("delete from settings where key = 'origin'");
  await prepareSite(empty.app, MIGRATIONS);
  await backUpOn(empty, 17, 18);
  expect(readdirSync(folder)).toEqual([13, 15, 16, 17, 18].map(fileOf));
});

test("a backup replaces only a backup", async () => {
  const { app, folder } = await newLeague();
  const file = path.join(folder, "notes");
  writeFileSync(`${file}.partial`, "theirs");
  await createBackup(app, MIGRATIONS, file);
  await createBackup(app, MIGRATIONS, file);
  await expect(createBackup(app, MIGRATIONS, `${file}.partial`)).rejects.toThrow("not a backup");
  expect(readFileSync(`${file}.partial`, "utf8")).toBe("theirs");
});

test("the reminder ends with a whole download, and returns with the first team or a new key", async () => {
  const league = await newLeague();
  const { app } = league;
  const password = "keeper-password";
  await createAccount(app, ADMIN, { name: "keeper", password, role: "admin" });
  const saved = async (site = app) => Object.keys(await lastDownloads(site));

  (await downloadBackup(app, ADMIN, password)).content.destroy();
  await until(() => league.logs.join().includes("did not finish"));
  expect(await saved()).toEqual([]);
  await (await downloadBackup(app, ADMIN, password)).content.toArray();
  await downloadKey(app, ADMIN, password);
  expect(await saved()).toEqual(["backup", "key"]);
  await league.team();
  expect(await saved()).toEqual(["key"]);
  expect(await saved(league.newInstance({ ENCRYPTION_KEY: "x".repeat(32) }))).toEqual([]);
});

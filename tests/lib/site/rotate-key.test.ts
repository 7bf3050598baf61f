import { readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { finishRotation, keepKey, keptKey } from "@/cli/runtime/keys";
import { signInParticipant } from "@/lib/access/sign-in";
import { isRetiredPasskey } from "@/lib/league/participants/retired-passkey";
import { lastTransfer } from "@/lib/league/participants/transfers";
import { applyToJoin, requestChange } from "@/lib/league/requests/submit";
import { createTeam } from "@/lib/league/teams/edit";
import { readJobInput, requestJobRun } from "@/lib/platform/jobs/records";
import { undoTransfer } from "@/lib/review/transfers/undo";
import { createBackup } from "@/lib/site/backup/create";
import { rotateKey } from "@/lib/site/backup/rekey";
import { restoreBackup } from "@/lib/site/backup/restore";
import { updateDiscordSettings } from "@/lib/site/notifications/settings";
import { prepareSite } from "@/lib/site/prepare";
import { fillLeague } from "@/tests/support/busy-league";
import { ADMIN, asParticipant, MIGRATIONS, TEST_KEY } from "@/tests/support/league";
import { newLeague } from "@/tests/support/vitest";

const [SECOND, THIRD] = ["2".repeat(32), "3".repeat(32)];

/** Every sealed text in any table, opened. */
async function secretsOf(league) {
  const sealed = JSON.stringify(await league.dump()).match(/v1\.[\w-]{38,}/g);
  return sealed.map((text) => league.app.vault.open(text)).sort();
}

test("a rotation is all or nothing, carries every secret and digest, and older backups restore", async () => {
  const league = await newLeague();
  const { ann, cy } = await fillLeague(league);
  const application = {
    ...league.donor("Di"),
    displayName: "Di",
    categoryKey: "WILDCARD",
    teamId: (await league.team()).id,
    hardwareId: ann.hardware.id,
  };
  await applyToJoin(league.app, "a", application);
  await updateDiscordSettings(league.app, ADMIN, { adminWebhook: `${league.upstream.url}/hook` });
  const job = await requestJobRun(league.app, ADMIN, "roster", "a roster");
  const secrets = await secretsOf(league);
  const backup = path.join(league.folder, "old.gz");
  await createBackup(league.app, MIGRATIONS, backup);

  const before = await league.dump();
  await league.rows("alter table audit_events add constraint fails check (false) not valid");
  await expect(rotateKey(league.app, ADMIN, SECOND)).rejects.toThrow();
  await league.rows("alter table audit_events drop constraint fails");
  expect(await league.dump()).toEqual(before);

  const first = league.app;
  for (const key of [SECOND, THIRD]) {
    await rotateKey(league.app, ADMIN, key);
    league.app = league.newInstance({ ENCRYPTION_KEY: key });
  }
  await expect(createTeam(first, ADMIN, { name: "Late" })).rejects.toThrow("is not the key");

  const copy = await newLeague({ now: league.now, env: { ENCRYPTION_KEY: SECOND } });
  await expect(restoreBackup(copy.app, MIGRATIONS, backup, () => THIRD)).rejects.toThrow("another");
  await restoreBackup(copy.app, MIGRATIONS, backup, () => TEST_KEY);
  copy.donor("Di");

  for (const site of [league, copy]) {
    const { app } = site;
    await prepareSite(app, MIGRATIONS);
    expect(await secretsOf(site)).toEqual([...secrets, first.vault.digestKey].sort());
    expect(await signInParticipant(app, "a", ann)).toBeDefined();
    expect(await readJobInput(app, job)).toBe("a roster");
    await expect(applyToJoin(app, "a", application)).rejects.toThrow("already waiting");
    await expect(
      requestChange(app, asParticipant(ann), { liveStatsLink: "https://example.org/" }, true),
    ).rejects.toThrow("already waiting");
    const retirement = await lastTransfer(app.db, cy.id, site.now);
    expect([cy, ann].map((who) => isRetiredPasskey(app, retirement.departures[0], who))).toEqual([
      true,
      false,
    ]);
    await undoTransfer(app, ADMIN, retirement.id, { passkey: cy.passkey });
    expect(await signInParticipant(app, "a", cy)).toBeDefined();
  }
});

test("a rotation that was cut short ends on whichever key the database has", async () => {
  const league = await newLeague();
  const { app, folder } = league;
  const { fingerprint } = app.vault;
  const newFile = keepKey(folder, SECOND);
  await finishRotation(app, folder, true);
  expect(app.vault.fingerprint).toBe(fingerprint);

  await rotateKey(app, ADMIN, SECOND);
  await expect(finishRotation(app, folder, false)).rejects.toThrow(`content of ${newFile}`);
  await finishRotation(app, folder, true);
  await prepareSite(app, MIGRATIONS);
  expect(readFileSync(path.join(folder, "encryption-key"), "utf8")).toBe(`${SECOND}\n`);
  expect(keptKey(folder, fingerprint)).toBe(TEST_KEY);
});

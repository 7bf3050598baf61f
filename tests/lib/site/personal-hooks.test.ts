import path from "node:path";
import { expect, test } from "vitest";
import { signInParticipant } from "@/lib/access/sign-in";
import { retireParticipant } from "@/lib/league/participants/retire";
import { requestDisplayName, requestToLeave } from "@/lib/league/requests/ask";
import { rejectRequest } from "@/lib/league/requests/decide";
import { applyToJoin } from "@/lib/league/requests/submit";
import { receiveSnapshot } from "@/lib/rigs/receive";
import { createRig } from "@/lib/rigs/tokens";
import { createBackup } from "@/lib/site/backup/create";
import { rotateKey } from "@/lib/site/backup/rekey";
import { restoreBackup } from "@/lib/site/backup/restore";
import {
  describePersonalHook,
  removePersonalHook,
  savePersonalHook,
  testPersonalHook,
  webhookPath,
} from "@/lib/site/notifications/personal/hooks";
import { nextWake } from "@/lib/site/scheduler/wake";
import { listStops } from "@/lib/standings/stopped";
import { toSnapshot } from "@/cli/reporter/report";
import { viewOfV8 } from "@/cli/reporter/v8-view";
import { v8State } from "@/tests/support/fah-clients";
import { startReceiver } from "@/tests/support/http";
import { ADMIN, asParticipant, MIGRATIONS } from "@/tests/support/league";
import { newLeague } from "@/tests/support/vitest";

const PATH = "/api/webhooks/123/hook-secret";
const webhook = `https://discord.com${PATH}`;

async function setUp() {
  const discord = await startReceiver();
  const league = await newLeague({
    now: "2031-03-10T00:55:00Z",
    env: { DISCORD_URL_ROOT: discord.url },
  });
  league.stops.push(discord.stop);
  const [ann, bo] = [await league.join({ name: "Ann" }), await league.join({ name: "Bo" })];
  await savePersonalHook(league.app, asParticipant(ann), { webhook });
  const heard = () => discord.received.splice(0).map(({ json }) => json.content);
  async function pass(minutes) {
    await league.tickAt(league.now.getTime() + minutes * 60_000);
    return heard();
  }
  return { league, app: league.app, discord, ann, bo, me: asParticipant(ann), heard, pass };
}

test("only a webhook on one of Discord's hosts is taken", () => {
  for (const start of [
    "https://discord.com",
    "https://canary.discord.com",
    "https://discordapp.com",
    "discord.com",
  ])
    expect(webhookPath(start + PATH)).toBe(PATH);
  expect(
    webhookPath("https://discord.com/api/v10/webhooks/123/hook-secret/?wait=true&thread_id=7"),
  ).toBe(`${PATH}?thread_id=7`);
  for (const url of [
    `http://discord.com${PATH}`,
    `https://discord.com.invalid${PATH}`,
    `https://discord.com@other.invalid${PATH}`,
    `https://other.invalid/discord.com${PATH}`,
    `https://discord.com:8443${PATH}`,
    `${webhook}/../../../users`,
    "https://discord.com/channels/1/2",
  ])
    expect(webhookPath(url), url).toBeUndefined();
});

test("a stop is told once, and an outage or a stall never", async () => {
  const { league, app, ann, bo, pass } = await setUp();
  async function hours(count, earners, step = 1) {
    const messages = [];
    for (let hour = 0; hour < count; hour += step) {
      for (const person of earners) league.earn(person, 1000);
      messages.push(...(await pass(60 * step)));
    }
    return messages;
  }
  expect(await hours(5, [ann, bo])).toEqual([]);
  expect(await hours(24, [], 8)).toEqual([]);
  expect(await hours(1, [bo])).toEqual([]);
  expect(await hours(5, [ann, bo])).toEqual([]);
  league.upstream.fault = ({ passkey }) => (passkey === ann.passkey ? "html" : undefined);
  expect(await hours(9, [bo], 3)).toEqual([]);
  league.upstream.fault = () => undefined;
  expect(await hours(1, [ann, bo])).toEqual([]);

  expect(await hours(6, [bo], 3)).toEqual([]);
  expect(await hours(9, [bo], 3)).toEqual([
    expect.stringContaining("has earned nothing for 9 hours; it usually earns within 1 hour"),
  ]);
  expect(await listStops(app.db, [ann.id, bo.id])).toMatchObject([{ participantId: ann.id }]);
  expect(await nextWake(app, league.now)).toBeUndefined();
  expect(await hours(1, [ann, bo])).toEqual([]);
  expect(await listStops(app.db, [ann.id])).toEqual([]);
});

test("a hook tells its owner alone, survives a backup and a new key, and goes with its owner", async () => {
  const { league, app, discord, ann, bo, me, heard, pass } = await setUp();
  await testPersonalHook(app, me);
  expect(discord.received).toMatchObject([{ url: `${PATH}?wait=true` }]);
  heard();
  for (const person of [ann, bo]) {
    const id = await requestDisplayName(app, asParticipant(person), { displayName: "New" });
    await rejectRequest(app, ADMIN, id, { reason: "Ask @everyone" });
  }
  expect(await pass(1)).toEqual([
    "Your request “New display name” was rejected. Reason\\: Ask @\u200Beveryone",
  ]);
  await league.earnAndPoll(ann, 900_000_000);
  await league.decide("hold", "discard");
  expect(await pass(1)).toEqual([expect.stringContaining("The gain was discarded.")]);

  const token = await createRig(app, me, { name: "Desk" });
  const view = viewOfV8(
    v8State({ user: "Ann", passkey: ann.passkey, now: league.now }),
    league.now,
  );
  const report = () => receiveSnapshot(app, token, Response.json(toSnapshot(view, [], token)).body);
  await report();
  await pass(1);
  expect(await nextWake(app, league.now)).toEqual(new Date("2031-03-10T01:00:00Z"));
  // The site is down for two hours, and back a minute before the reporter tries again.
  await rejectRequest(app, ADMIN, await requestToLeave(app, me, true), { reason: "Stay" });
  expect(await pass(120)).toEqual([expect.stringMatching(/Stay$/)]);
  league.advance(1);
  await report();
  expect(await pass(5)).toEqual([]);
  expect(await pass(20)).toEqual([]);
  expect(await pass(5)).toEqual([expect.stringContaining("The rig is offline")]);
  expect(await pass(60)).toEqual([]);
  expect(await nextWake(app, league.now)).toBeUndefined();
  expect(JSON.stringify([await league.dump(), league.logs])).not.toContain("hook-secret");

  const cy = league.donor("cy");
  const application = {
    ...cy,
    displayName: "Cy",
    teamId: ann.team.id,
    categoryKey: "WILDCARD",
    hardwareId: ann.hardware.id,
  };
  await rejectRequest(app, ADMIN, await applyToJoin(app, "client", application), { reason: "No" });
  await requestToLeave(app, me, false);
  const backup = path.join(league.folder, "backup.gz");
  await createBackup(app, MIGRATIONS, backup);
  const copy = await newLeague({
    now: league.now,
    migrate: false,
    env: { DISCORD_URL_ROOT: discord.url },
  });
  await restoreBackup(copy.app, MIGRATIONS, backup);
  const ENCRYPTION_KEY = "another-encryption-key-of-32-letters";
  await rotateKey(copy.app, ADMIN, ENCRYPTION_KEY);
  const rotated = copy.newInstance({ ENCRYPTION_KEY });
  await testPersonalHook(rotated, me);
  expect(heard()).toHaveLength(1);
  expect(await signInParticipant(rotated, "client", cy)).toBeDefined();
  await expect(requestToLeave(rotated, me, true)).rejects.toThrow("already asked");
  await removePersonalHook(rotated, me);
  expect(await describePersonalHook(rotated.db, ann.id)).toEqual({ isSet: false });

  discord.reply = () => ({ status: 404 });
  await expect(testPersonalHook(app, me)).rejects.toThrow("no longer knows");
  expect(await describePersonalHook(app.db, ann.id)).toMatchObject({
    isSet: false,
    problem: expect.any(String),
  });
  for (let attempt = 2; attempt <= 10; attempt += 1) await savePersonalHook(app, me, { webhook });
  await expect(testPersonalHook(app, me)).rejects.toMatchObject({ code: "RATE_LIMITED" });
  await retireParticipant(app, ADMIN, ann.id);
  expect(await league.rows("select from personal_hooks union all select from outbox")).toEqual([]);
});

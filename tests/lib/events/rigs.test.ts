import { expect, onTestFinished, test } from "vitest";
import { removeEntrant } from "@/lib/events/entrants/edit";
import {
  giveRigToken,
  listEntrantRigs,
  listPublicEntrantRigs,
  revokeRigToken,
} from "@/lib/events/entrants/rigs";
import { deleteEvent } from "@/lib/events/planning/delete";
import { listInbox } from "@/lib/review/inbox";
import { MAX_RIGS } from "@/lib/rigs/limits";
import { listLiveRigs } from "@/lib/rigs/live";
import { receiveSnapshot } from "@/lib/rigs/receive";
import { createRig } from "@/lib/rigs/tokens";
import { listPrivateRigs, listPublicRigs } from "@/lib/rigs/views";
import { updateDiscordSettings } from "@/lib/site/notifications/settings";
import { nextWake } from "@/lib/site/scheduler/wake";
import { boincSnapshot, RUNNING } from "@/tests/support/boinc-client";
import { boincEvent, creditAt, startProject } from "@/tests/support/boinc-events";
import { startReceiver } from "@/tests/support/http";
import { ADMIN, asParticipant } from "@/tests/support/league";
import { failureOf, newLeague } from "@/tests/support/vitest";

async function setUp(fields) {
  const league = await newLeague();
  const { app } = league;
  const project = startProject(league, "Comet@home", "Ann");
  const event = await boincEvent(league, project, { entry: "sign-up", ...fields });
  const at = (time) => creditAt(league, project, time);
  await at("11T00:00");
  const { entrantId } = await event.signUp("Ann");
  const give = (input = { name: "Desk", isPublic: true }) =>
    giveRigToken(app, ADMIN, entrantId, input);
  const token = await give();
  const post = (snapshot = boincSnapshot({ now: league.now, tasks: [RUNNING] }), as = token) =>
    receiveSnapshot(app, as, Response.json(snapshot).body);
  const shown = async () => listPublicEntrantRigs(app, await event.entered("Ann"));
  return { league, app, event, entrantId, at, give, token, post, shown };
}

test("an entrant's public rig shows once its project is named, until its token is revoked", async () => {
  const { league, app, entrantId, give, token, post, shown } = await setUp({
    secretUntil: "2031-03-11T00:02Z",
  });
  await post();
  await post(undefined, await give({ name: "Private" }));
  await give({ name: "Never started", isPublic: true });
  expect(await shown()).toEqual([]);
  league.advance(2);
  const [rig, ...others] = await shown();
  expect([rig.state, rig.name, rig.warnings, others]).toEqual([
    "running",
    undefined,
    undefined,
    [],
  ]);
  expect(await listEntrantRigs(app, entrantId)).toHaveLength(3);
  expect(JSON.stringify(await league.dump())).not.toContain(token);

  await revokeRigToken(app, ADMIN, rig.id);
  expect([(await failureOf(post())).code, await shown()]).toEqual(["UNAUTHENTICATED", []]);
});

test("only an admin gives and revokes, within the limit, and never a participant's rig", async () => {
  const { league, app, entrantId, give } = await setUp();
  const person = asParticipant(await league.join());
  await createRig(app, person, { name: "Own" });
  const [[own], [theirs]] = [await listPrivateRigs(app), await listEntrantRigs(app, entrantId)];
  for (let made = 1; made < MAX_RIGS; made += 1) await give();
  for (const [attempt, code] of [
    [() => giveRigToken(app, person, entrantId, { name: "Mine" }), "FORBIDDEN"],
    [() => revokeRigToken(app, person, theirs.id), "FORBIDDEN"],
    [() => revokeRigToken(app, ADMIN, own.id), "NOT_FOUND"],
    [() => giveRigToken(app, ADMIN, 999, { name: "Desk" }), "NOT_FOUND"],
    [() => give({ name: " " }), "INVALID"],
    [give, "CONFLICT"],
  ])
    expect((await failureOf(attempt())).code).toBe(code);
  expect(await league.rows("select from rigs")).toHaveLength(MAX_RIGS + 1);
});

test("the league's lists, inbox, Discord and wake-ups leave an entrant's rig alone", async () => {
  const { league, app, entrantId, at, post } = await setUp();
  const discord = await startReceiver();
  onTestFinished(discord.stop);
  await updateDiscordSettings(app, ADMIN, { adminWebhook: discord.url, rig: "on" });
  const slot = { kind: "gpu", device: "RTX 4090", state: "paused", unit: null };
  await post({
    client: { version: "8.4.9", linkedToAccount: false },
    slots: [{ ...slot, foldingName: "Ann", passkeyProof: null }],
    finished: [],
  });
  const [{ warnings }] = await listEntrantRigs(app, entrantId);
  expect(warnings.map(({ code }) => code)).toEqual(["paused"]);
  expect(await nextWake(app, league.now)).toEqual(new Date("2031-03-14T00:00Z"));
  await at("11T00:55");
  expect([
    await listPrivateRigs(app),
    await listPublicRigs(app),
    (await listLiveRigs(app)).total,
    await listInbox(app),
    discord.received,
  ]).toEqual([[], [], 0, [], []]);
});

const ENDINGS = {
  "its event is deleted": ({ app, event }) => deleteEvent(app, ADMIN, event.id),
  async "its sign-up is removed, though the name is signed up again"(given) {
    const { league, app, event, entrantId, give, post } = given;
    await removeEntrant(app, ADMIN, entrantId);
    expect((await failureOf(post())).code).toBe("UNAUTHENTICATED");
    expect((await failureOf(give())).code).toBe("NOT_FOUND");
    league.advance(1);
    await event.signUp("Ann");
  },
  async "its event has been closed for a week"({ league, at, give, post }) {
    for (const time of ["14T00:00", "14T00:55", "21T00:55"]) await at(time);
    await post();
    expect((await failureOf(give())).message).toMatch("has closed");
    league.advance(1);
  },
};

test.each(Object.keys(ENDINGS))("a token ends when %s", async (ending) => {
  const given = await setUp();
  const { league, app, entrantId, post, at } = given;
  await post();
  await ENDINGS[ending](given);
  expect((await failureOf(post())).code).toBe("UNAUTHENTICATED");
  expect(await listEntrantRigs(app, entrantId)).toEqual([]);
  await at("22T00:00");
  expect(await league.rows("select from rigs")).toEqual([]);
});

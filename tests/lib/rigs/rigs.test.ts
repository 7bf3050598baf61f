import { expect, test } from "vitest";
import { toSnapshot } from "@/cli/reporter/report";
import { viewOfV8 } from "@/cli/reporter/v8-view";
import { receiveSnapshot } from "@/lib/rigs/receive";
import { createRig, revokeRig, setRigPublic } from "@/lib/rigs/tokens";
import { listPrivateRigs, listPublicRigs } from "@/lib/rigs/views";
import { updateDiscordSettings } from "@/lib/site/notifications/settings";
import { v8State } from "@/tests/support/fah-clients";
import { startReceiver } from "@/tests/support/http";
import { ADMIN, asParticipant } from "@/tests/support/league";
import { newLeague } from "@/tests/support/vitest";

async function setUp() {
  const league = await newLeague();
  const ann = await league.join({
    hardware: await league.hardware({ name: "GA106 [GeForce RTX 3060]" }),
  });
  const token = await createRig(league.app, asParticipant(ann), { name: "secret-host" });
  const post = (body, as = token) => receiveSnapshot(league.app, as, Response.json(body).body);
  async function report({ change = () => {}, finished = [], ...overrides } = {}) {
    league.advance(1);
    const state = v8State({
      user: ann.foldingName,
      passkey: ann.passkey.toUpperCase(),
      now: league.now,
      ...overrides,
    });
    change(state);
    await post(toSnapshot(viewOfV8(state, league.now), finished, token));
    return (await listPrivateRigs(league.app))[0];
  }
  return { league, ann, token, post, report };
}

const ended = (gen, outcome) => ({
  project: 1,
  run: 0,
  clone: 0,
  gen,
  outcome,
  credit: 600,
  assignedAt: "2031-03-10T08:00:00Z",
  endedAt: `2031-03-10T1${gen}:00:00Z`,
});

test("each kind of trouble has its warning, and a healthy rig none", async () => {
  const { league, report } = await setUp();
  const cases = [
    [{}, []],
    [{ user: "other" }, ["name"]],
    [{ passkey: "" }, ["passkey"]],
    [
      { change: (state) => (state.info.gpus["gpu:01"].description = "NVIDIA GeForce RTX 4090") },
      ["gpu"],
    ],
    [
      { change: (state) => state.units.push({ ...state.units[0], gpus: [], cpus: 8 }) },
      ["devices"],
    ],
    [{ change: (state) => (state.groups[""].config.gpus.gone = { enabled: true }) }, []],
    [
      {
        // As an older reporter shows that card: waiting, and with no name.
        change(state) {
          state.groups[""].config.gpus.gone = { enabled: true };
          state.info.gpus.gone = {};
        },
      },
      [],
    ],
    [{ unit: { pause_reason: "Paused" } }, ["paused"]],
    [{ unit: { eta: "23h" } }, ["timeout"]],
    [{ unit: { state: "UPLOAD", retries: 1 } }, []],
    [{ unit: { state: "UPLOAD", retries: 3 } }, ["upload"]],
    [{ finished: [ended(0, "dumped"), ended(1, "rejected")] }, ["failures"]],
  ];
  for (const [overrides, codes] of cases)
    expect((await report(overrides)).warnings.map(({ code }) => code)).toEqual(codes);
  expect((await report({ passkey: "x", account: "linked" })).warnings[0].message).toContain(
    "linked to an account",
  );
  league.advance(6);
  expect(await listPrivateRigs(league.app)).toMatchObject([
    { state: "offline", slots: [], warnings: [{ code: "offline" }] },
  ]);
  expect((await league.standings()).totals.points).toBe(0);
});

test("a rig is public only by choice, never by name, and keeps averages and WUs for 30 days", async () => {
  const { league, ann, token, report } = await setUp();
  await report({ finished: [ended(0, "credited")] });
  const { id } = await report({
    unit: { pause_reason: "Paused" },
    finished: [ended(0, "credited")],
  });
  expect(await listPublicRigs(league.app)).toEqual([]);
  await expect(
    setRigPublic(league.app, asParticipant(await league.join()), id, true),
  ).rejects.toMatchObject({ code: "NOT_FOUND" });
  await setRigPublic(league.app, asParticipant(ann), id, true);
  const rigs = await listPublicRigs(league.app);
  expect(rigs).toMatchObject([
    { averagePpd: { hour: 1_200_000, week: 1_200_000 }, recentUnits: [{ pointsPerHour: 300 }] },
  ]);
  expect(JSON.stringify(rigs)).not.toMatch(/secret-host|Matches|warnings/);
  expect(JSON.stringify(await league.dump())).not.toContain(token);
  await league.tickAt("2031-04-10T12:00:00Z");
  expect(await league.dump()).toMatchObject({
    rig_units: [],
    rig_hours: [],
    rigs: [expect.stringContaining('"report": null')],
  });
});

test("snapshots are validated and limited, and a revoked token is refused", async () => {
  const { league, ann, post } = await setUp();
  const empty = { client: null, slots: [], finished: [] };
  await expect(post(empty, "rig_unknown")).rejects.toMatchObject({ code: "UNAUTHENTICATED" });
  await expect(
    post({ ...empty, client: { version: "\0", linkedToAccount: false } }),
  ).rejects.toThrow("client.version");
  await expect(post({ ...empty, padding: "x".repeat(40_000) })).rejects.toMatchObject({
    code: "TOO_LARGE",
  });
  for (let sent = 3; sent <= 6; sent += 1) await post(empty);
  await expect(post(empty)).rejects.toMatchObject({ code: "RATE_LIMITED" });
  await revokeRig(league.app, asParticipant(ann), 1);
  await expect(post(empty)).rejects.toMatchObject({ code: "UNAUTHENTICATED" });
});

test("a warning reaches Discord once a day, if switched on", async () => {
  const { league, report } = await setUp();
  const discord = await startReceiver();
  league.stops.push(discord.stop);
  await updateDiscordSettings(league.app, ADMIN, { adminWebhook: discord.url, rig: "on" });
  for (let minute = 0; minute < 3; minute += 1) {
    await report({ passkey: "wrong" });
    await league.tickAt(league.now);
  }
  expect(discord.received.map(({ json }) => json.content)).toEqual([
    expect.stringContaining("another passkey"),
  ]);
});

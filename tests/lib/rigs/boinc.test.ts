import { expect, test } from "vitest";
import { rigs } from "@/db/schema/rigs";
import { simulatedBoincSnapshot } from "@/lib/demo/boinc-rig";
import { listLiveRigs } from "@/lib/rigs/live";
import { loadPanels } from "@/lib/rigs/panel";
import { receiveSnapshot } from "@/lib/rigs/receive";
import { summariseRigs } from "@/lib/rigs/summary";
import { createRig } from "@/lib/rigs/tokens";
import { listPrivateRigs } from "@/lib/rigs/views";
import { updateDiscordSettings } from "@/lib/site/notifications/settings";
import { boincSnapshot, ON_GPU, RUNNING } from "@/tests/support/boinc-client";
import { startReceiver } from "@/tests/support/http";
import { ADMIN, asParticipant } from "@/tests/support/league";
import { newLeague } from "@/tests/support/vitest";

/** As the first release's reporter sends it, and so without uploads or BOINC. */
const RELEASED_SNAPSHOT = {
  client: { version: "8.4.9", linkedToAccount: false },
  slots: [
    {
      kind: "gpu",
      device: "NVIDIA GeForce RTX 4090",
      state: "folding",
      foldingName: null,
      passkeyProof: null,
      unit: null,
    },
  ],
  finished: [],
};

async function setUp() {
  const league = await newLeague();
  const ann = await league.join({
    hardware: await league.hardware({ name: "GA106 [GeForce RTX 3060]" }),
  });
  const token = await createRig(league.app, asParticipant(ann), { name: "Desk", isPublic: true });
  async function post(snapshot) {
    league.advance(1);
    await receiveSnapshot(league.app, token, Response.json(snapshot).body);
    return (await listPrivateRigs(league.app))[0];
  }
  const report = (options) => post(boincSnapshot({ now: league.now, ...options }));
  return { league, ann, post, report };
}

test("a BOINC rig is at work without PPD or a GPU check, and only listed fields are stored", async () => {
  const { league, ann, post, report } = await setUp();
  const snapshot = boincSnapshot({
    now: league.now,
    tasks: [RUNNING, { ...RUNNING, ...ON_GPU }, {}],
  });
  const { boinc } = snapshot;
  for (const part of [
    snapshot,
    boinc,
    boinc.host,
    boinc.counts,
    boinc.projects[0],
    boinc.running[0],
  ])
    part.domain_name = "secret-host";
  boinc.queue[0].state = "secret state of a later reporter";
  expect(await post(snapshot)).toMatchObject({
    state: "running",
    warnings: [],
    averagePpd: { week: null },
    boinc: { queue: [{ state: "ready" }] },
  });
  expect(JSON.stringify((await league.dump()).rigs)).not.toContain("secret");
  expect(await listLiveRigs(league.app)).toMatchObject({
    folding: 1,
    rigs: [{ boinc: { running: [{ device: "GeForce RTX 4090" }, { device: "CPU" }] } }],
  });
  expect(await summariseRigs(league.app, ann.id)).toEqual({
    text: "Running · 2 tasks · Stars & Dust",
    needsAttention: false,
  });

  expect((await report({ tasks: [{ ...RUNNING, dueIn: 0.5 }] })).warnings).toEqual([
    {
      code: "deadline",
      message: "1 task (Stars & Dust) will miss its deadline, and may earn no credit.",
    },
  ]);
  expect(await summariseRigs(league.app, ann.id)).toEqual({
    text: "Running · 1 task · A task is late",
    needsAttention: true,
  });
  for (const [hoursLeft, words] of [
    [[-1], "1 task (Stars & Dust) has missed its deadline"],
    [[-1, -2], "2 tasks (Stars & Dust) have missed their deadlines"],
    [[-1, 0.5], "2 tasks (Stars & Dust) have missed or will miss their deadlines"],
  ]) {
    const { warnings } = await report({ tasks: hoursLeft.map((dueIn) => ({ ...RUNNING, dueIn })) });
    expect(warnings).toEqual([{ code: "deadline", message: expect.stringContaining(words) }]);
  }
  expect(await post(simulatedBoincSnapshot(league.now))).toMatchObject({
    state: "running",
    warnings: [],
  });
  league.advance(6);
  expect(await listPrivateRigs(league.app)).toMatchObject([
    { state: "offline", boinc: undefined, warnings: [{ code: "offline" }] },
  ]);
});

test("a released reporter's snapshot still shows, also in a panel without a participant", async () => {
  const { league, post, report } = await setUp();
  await report();
  const shown = { state: "folding", boinc: undefined, slots: [{ state: "folding" }], uploads: [] };
  expect(await post(RELEASED_SNAPSHOT)).toMatchObject({ ...shown, warnings: [{ code: "gpu" }] });
  const rows = await league.app.db.select().from(rigs);
  expect(Object.keys(rows[0].report).sort()).toEqual(["client", "slots"]);
  const [[, panel]] = await loadPanels(league.app, rows, league.now);
  expect(panel).toMatchObject({ ...shown, warnings: [] });
});

test("Discord hears once of a stop that needs the owner, and never of one that they have set", async () => {
  const { league, report } = await setUp();
  const discord = await startReceiver();
  league.stops.push(discord.stop);
  await updateDiscordSettings(league.app, ADMIN, { adminWebhook: discord.url, rig: "on" });
  async function pass(minutes, task_suspend_reason) {
    league.advance(minutes - 1);
    await report({ tasks: [{}], status: { task_suspend_reason } });
    await league.tickAt(league.now);
    return discord.received.splice(0).map(({ json }) => json.content);
  }
  await report();
  for (const minutes of [30, 5]) expect(await pass(minutes, 8)).toEqual([]);
  await report();
  for (const minutes of [20, 5]) expect(await pass(minutes, 4)).toEqual([]);
  expect(await pass(5, 4)).toEqual([
    expect.stringMatching(/No task is running.*suspended by hand/),
  ]);
  expect(await pass(10, 4)).toEqual([]);
});

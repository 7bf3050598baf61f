import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, onTestFinished, test } from "vitest";
import { parsePyon, PyonReader } from "@/cli/reporter/pyon";
import { toSnapshot } from "@/cli/reporter/report";
import { connectV7 } from "@/cli/reporter/v7";
import { finishedV7Units, viewOfV7 } from "@/cli/reporter/v7-view";
import { connectV8 } from "@/cli/reporter/v8";
import { applyUpdate } from "@/cli/reporter/v8-update";
import { viewOfV8 } from "@/cli/reporter/v8-view";
import { rigState } from "@/lib/rigs/activity";
import { clientConfig, passkeyProblem } from "@/lib/rigs/client-config";
import { isClearlyAnotherGpu } from "@/lib/rigs/gpu-match";
import { snapshotSchema } from "@/lib/rigs/snapshot";
import { pyon, startV7Client, startV8Client, v8State } from "@/tests/support/fah-clients";
import { until } from "@/tests/support/server";

const now = new Date("2031-03-10T12:00:00Z");
const passkey = "c0ffee".repeat(5) + "00";
const state = (unit) => v8State({ user: "ann", passkey, now, unit });
const isValid = (view) => snapshotSchema.safeParse(toSnapshot(view, [], "rig_x")).error;

describe("v8", () => {
  test("updates set, create, append, remove and shift", () => {
    const tree = { units: [{ id: "a" }, { id: "b", eta: "1m" }] };
    const updates = [
      ["units", 2, { id: "c" }],
      ["units", 0, null],
      ["units", 0, "eta", null],
      ["log", -1, "x"],
      ["log", -2, ["y", "z"]],
      ["a", "b", 1],
      ["units", 99, "x", 1],
    ];
    for (const update of updates) applyUpdate(tree, update);
    expect(tree).toEqual({ units: [{ id: "b" }, { id: "c" }], log: ["x", "y", "z"], a: { b: 1 } });
  });

  test("a folding unit has its credit with the bonus, and its times", () => {
    expect(viewOfV8(state(), now).slots).toMatchObject([
      {
        state: "folding",
        device: "NVIDIA GeForce RTX 3060",
        unit: {
          ppd: 2_400_000,
          credit: 300_000,
          secondsLeft: 7200,
          timeoutAt: "2031-03-11T10:00:00.000Z",
          deadlineAt: "2031-03-12T10:00:00.000Z",
        },
      },
    ]);
  });

  test("a paused unit that still says RUN is paused, with no PPD", () => {
    expect(viewOfV8(state({ pause_reason: "Paused" }), now).slots).toMatchObject([
      { state: "paused", unit: { ppd: null, progress: 0.5 } },
    ]);
  });

  test("a unit without an assignment is waiting", () => {
    expect(viewOfV8(state({ state: "ASSIGN", assignment: undefined }), now).slots).toMatchObject([
      { state: "waiting", unit: null },
    ]);
  });

  const backingOff = { retries: 4, wait: "2031-03-10T12:10:00Z" };
  test.each([
    [{ state: "ASSIGN", assignment: undefined, ...backingOff }, "waiting"],
    [{ state: "DOWNLOAD", wu: undefined }, "downloading"],
    [{ state: "CORE" }, "downloading"],
    [{ state: "DOWNLOAD", pause_reason: "Paused" }, "paused"],
    [{ state: "UPLOAD", end_time: "2031-03-10T11:59:00Z" }, "uploading"],
    [{ state: "UPLOAD", end_time: "2031-03-10T11:00:00Z" }, "stuck"],
    [{ state: "UPLOAD", ...backingOff }, "stuck"],
    [{ state: "UPLOAD", result: "credited", ...backingOff }, "waiting"],
  ])("%j is %s", (unit, expected) => {
    expect(rigState(viewOfV8(state(unit), now))).toBe(expected);
  });

  test("a stuck upload shows beside the next unit, in states that older sites know", () => {
    const client = state();
    client.units.push({ ...client.units[0], state: "UPLOAD", ...backingOff });
    client.units.push({ group: "", cpus: 2, gpus: [], state: "DOWNLOAD" });
    expect(toSnapshot(viewOfV8(client, now), [], "rig_x")).toMatchObject({
      slots: [{ state: "folding" }, { state: "waiting", downloading: true }],
      uploads: [{ project: 18201, retry: { failures: 4, secondsToNext: 600 } }],
    });
  });

  test.each(["v8-8.3.18", "v8-undetected-gpu"])("%s has one GPU, 42%% done", (name) => {
    const recorded = JSON.parse(readFileSync(`tests/fixtures/rigs/${name}.json`, "utf8"));
    expect(viewOfV8(recorded, now).slots).toMatchObject([
      { device: "NVIDIA GeForce RTX 3080 Ti", state: "folding", unit: { progress: 0.42 } },
    ]);
  });

  test("the progress of a download is not that of the unit", () => {
    const unit = { state: "CORE", wu_progress: undefined, progress: 0.9 };
    expect(viewOfV8(state(unit), now).slots[0].unit.progress).toBe(0);
  });

  test("an enabled GPU waits only if it is there and supported", () => {
    const client = state();
    Object.assign(client.info.gpus, { old: { supported: false }, spare: { description: "Spare" } });
    for (const id of ["old", "spare", "gone"])
      client.groups[""].config.gpus[id] = { enabled: true };
    client.units.push({ group: "", gpus: ["gone"], state: "ASSIGN" });
    expect(viewOfV8(client, now).slots.map(({ device }) => device)).toEqual([
      "NVIDIA GeForce RTX 3060",
      "Spare",
    ]);
  });

  test("its config.xml turns the CPU off for a GPU entry, and its passkey is hex", () => {
    const xml = (version, device) =>
      clientConfig({ version, device, foldingName: "a", team: 1, passkey });
    expect(xml("v8", "GPU")).toContain('<cpus v="0"/>');
    expect(xml("v8", "CPU") + xml("v7", "GPU")).not.toContain("<cpus");
    expect(passkeyProblem("v8", passkey.toUpperCase())).toBeUndefined();
    for (const wrong of ["z".repeat(32), passkey.slice(1)])
      expect(passkeyProblem("v8", wrong)).toContain("a–f");
    expect(passkeyProblem("v7", "z".repeat(32))).toBeUndefined();
  });

  test("a snapshot has neither the passkey nor the host's name", () => {
    expect(JSON.stringify(toSnapshot(viewOfV8(state(), now), [], "rig_x"))).not.toMatch(
      /c0ffee|secret-host/,
    );
  });

  test("a result is caught just before the unit is removed, and nothing is sent to the client", async () => {
    const client = await startV8Client(() => [
      state(),
      '"ping"',
      ["units", 0, "end_time", "2031-03-10T14:00:00Z"],
      ["units", 0, "result", "credited"],
      ["units", 0, null],
    ]);
    onTestFinished(client.stop);
    const finished = [];
    const connection = await connectV8({
      host: "127.0.0.1",
      port: client.port,
      onFinished: (unit) => finished.push(unit),
    });
    await until(() => connection.state().units.length === 0);
    expect(finished).toMatchObject([{ project: 18201, outcome: "credited", credit: 300_000 }]);
    expect(client.heard).toEqual([]);
  });

  test("no update crashes it, reaches a prototype or spoils the snapshot", () => {
    const words = [
      "__proto__",
      "constructor",
      "prototype",
      "toString",
      "length",
      "units",
      "info",
      "gpus",
      "groups",
      "",
      "config",
      "assignment",
      "time",
      "credit",
      "deadline",
      "state",
      "eta",
      "wait",
      "retries",
      "polluted",
    ];
    const key = fc.oneof(
      fc.constantFrom(...words),
      fc.integer({ min: -3, max: 3 }),
      fc.constant(2 ** 31),
      fc.constant(["__proto__"]),
    );
    const update = fc
      .tuple(fc.array(key, { maxLength: 5 }), fc.jsonValue({ maxDepth: 2 }))
      .map(([path, value]) => JSON.parse(JSON.stringify([...path, value])));
    const builtIns = () =>
      [Object.prototype, Array.prototype, Object, Object.prototype.toString].map(
        Object.getOwnPropertyDescriptors,
      );
    const untouched = builtIns().map(Reflect.ownKeys);
    const property = fc.property(fc.array(update, { maxLength: 30 }), (updates) => {
      const tree = state();
      for (const each of updates) applyUpdate(tree, each);
      expect(Object.getPrototypeOf(tree)).toBe(Object.prototype);
      expect(isValid(viewOfV8(tree, now))).toBeUndefined();
    });
    fc.assert(property, { seed: 3, numRuns: 2000 });
    expect(builtIns().map(Reflect.ownKeys)).toEqual(untouched);
  });
});

describe("v7", () => {
  const slots = [
    {
      id: "00",
      status: "READY",
      description: "gpu:1:0 AB102 [GeForce X1]",
      options: { passkey },
      idle: false,
    },
  ];
  const waiting = {
    slot: "00",
    state: "DOWNLOAD",
    project: 0,
    ppd: "0",
    assigned: "<invalid>",
    timeout: "<invalid>",
    deadline: "<invalid>",
  };
  const running = {
    ...waiting,
    state: "RUNNING",
    error: "NO_ERROR",
    project: 7,
    run: 1,
    percentdone: "99.50%",
    eta: "1 hours 04 mins",
    ppd: "5000",
    creditestimate: "800",
    assigned: "2031-03-10T08:00:00Z",
  };

  test("reads Python's literals and escapes, but not inside text", () => {
    expect(parsePyon('[True, None, "True \\xe9 \\\\x41 \\"None\\""]')).toEqual([
      true,
      null,
      'True é \\x41 "None"',
    ]);
  });

  test("a unit with <invalid> times is waiting", () => {
    expect(viewOfV7({ slots, units: [waiting] }).slots).toMatchObject([
      { state: "waiting", device: "AB102 [GeForce X1]", unit: null },
    ]);
  });

  const atRest = { attempts: 0, nextattempt: "0.00 secs", waitingon: "", ws: "0.0.0.0" };
  test.each([
    [{}, "waiting"],
    [{ ws: "192.0.2.1", waitingon: "WS Assignment", attempts: 9 }, "waiting"],
    [{ ws: "192.0.2.1", attempts: 2, nextattempt: "1 mins 02 secs" }, "waiting"],
    [{ ws: "192.0.2.1" }, "downloading"],
    [{ ...running, state: "READY", waitingon: "Update Core" }, "downloading"],
    [{ ...running, state: "SEND", attempts: 1 }, "uploading"],
    [{ ...running, state: "SEND", attempts: 1, nextattempt: "58.00 secs" }, "stuck"],
    [{ ...running, state: "SEND", attempts: 6 }, "stuck"],
  ])("case %# is told from waiting", (unit, expected) => {
    const units = [{ ...waiting, ...atRest, ...unit }];
    expect(rigState(viewOfV7({ slots, units }))).toBe(expected);
  });

  test("a unit that leaves the queue has the outcome of its last state", () => {
    const outcomes = finishedV7Units(
      [running, { ...running, run: 2, error: "FAULTY" }, { ...running, run: 3 }, waiting],
      [{ ...running, run: 3 }],
      now,
    );
    expect(outcomes.map(({ outcome, credit }) => [outcome, credit])).toEqual([
      ["returned", 800],
      ["faulty", null],
    ]);
  });

  test("signs in with the password, and only asks", async () => {
    const replies = {
      "slot-info": pyon("slots", slots),
      "queue-info": pyon("units", [running]),
      options: pyon("options", { user: "ann", passkey: "other" }),
    };
    const client = await startV7Client(replies, { password: "pw" });
    onTestFinished(client.stop);
    const target = { host: "127.0.0.1", port: client.port, onFinished: () => {} };
    await expect(connectV7(target)).rejects.toThrow("FAH_PASSWORD");
    const connection = await connectV7({ ...target, password: "pw" });
    connection.close();
    expect(connection.view(now).slots).toMatchObject([
      {
        state: "folding",
        foldingName: "ann",
        passkey,
        unit: { secondsLeft: 3840, progress: 0.995 },
      },
    ]);
    expect(new Set(client.heard)).toEqual(
      new Set(["auth pw", "options user passkey", "slot-info", "queue-info"]),
    );
  });

  test("the reader survives any noise and any cut, and finds the next message", () => {
    const noise = fc
      .array(
        fc.oneof(
          fc.string({ unit: "binary" }),
          fc.constantFrom("\n", "PyON 1 units\n", "---\n", '"', "\\x", "[", "True"),
        ),
      )
      .map((parts) => parts.join(""));
    const property = fc.property(noise, fc.integer({ min: 1, max: 40 }), (before, size) => {
      const text = before + pyon("slots", slots).replaceAll("\n", "\r\n");
      const reader = new PyonReader();
      const messages = text
        .match(new RegExp(`[^]{1,${size}}`, "g"))
        .flatMap((piece) => reader.push(piece));
      expect(messages.at(-1)).toEqual({ name: "slots", value: slots });
    });
    fc.assert(property, { seed: 4, numRuns: 1000 });
  });

  test("any reply gives a valid snapshot", () => {
    const mangle = (original) =>
      fc
        .dictionary(fc.constantFrom(...Object.keys(original)), fc.jsonValue({ maxDepth: 1 }))
        .map((changes) => [{ ...original, ...changes }]);
    const property = fc.property(
      mangle(slots[0]),
      fc.constantFrom(running, { ...running, ...atRest, state: "SEND" }).chain(mangle),
      fc.jsonValue(),
      (slots, units, options) => {
        expect(isValid(viewOfV7({ slots, units, options }))).toBeUndefined();
      },
    );
    fc.assert(property, { seed: 5, numRuns: 1000 });
  });
});

test.each([
  ["NVIDIA GeForce RTX 3080", "GA102 [GeForce RTX 3080]", "NVIDIA", false],
  ["GA104 [GeForce RTX 3060 Ti Lite Hash Rate]", "GA104 [GeForce RTX 3060 Ti]", "NVIDIA", false],
  ["gfx1030", "Navi 21 [Radeon RX 6800/6800 XT / 6900 XT]", "AMD", false],
  ["Radeon RX 580 Series", "Ellesmere XT [Radeon RX 470/480/570/580/590]", "AMD", false],
  ["Tesla T4", "TU104GL [Tesla T4]", "NVIDIA", false],
  ["NVIDIA GeForce RTX 4090", "GA102 [GeForce RTX 3080]", "NVIDIA", true],
  ["NVIDIA GeForce RTX 3080 Ti", "GA102 [GeForce RTX 3080]", "NVIDIA", true],
  ["AMD Radeon RX 7900 XTX", "Ellesmere [Radeon RX 580]", "AMD", true],
  ["AMD Radeon RX 6600", "GA102 [GeForce RTX 3080]", "NVIDIA", true],
  ["NVIDIA GeForce RTX 4090", "AD103M / GN21-X11 [GeForce RTX 4090 Laptop GPU]", "NVIDIA", true],
  ["NVIDIA GeForce RTX 3070", "GA104M [GeForce RTX 3070 Mobile / Max-Q]", "NVIDIA", true],
  ["NVIDIA GeForce RTX 3080", "GA104M [GeForce RTX 3080 Mobile / Max-Q 8GB/16GB]", "NVIDIA", true],
  ["TU106 [GeForce RTX 2070]", "TU106M [GeForce RTX 2070 Mobile]", "NVIDIA", true],
  ["NVIDIA GeForce RTX 2070", "GeForce RTX 2070 Laptop", "NVIDIA", false],
  ["GeForce GTX 980", "GM204M [GeForce GTX 980M]", "NVIDIA", true],
  ["AMD Radeon RX 6800 XT", "Navi 22 [Radeon RX 6800M]", "AMD", true],
  ["NVIDIA GeForce RTX 3060 Laptop GPU", "GA106 [GeForce RTX 3060]", "NVIDIA", true],
  [
    "NVIDIA GeForce RTX 3070 Laptop GPU",
    "GA104M [GeForce RTX 3070 Mobile / Max-Q]",
    "NVIDIA",
    false,
  ],
  ["Quadro RTX 4000", "TU104GLM [Quadro RTX 4000 Mobile / Max-Q]", "NVIDIA", false],
  ["AMD Radeon RX 6700 XT", "Navi 22 [Radeon RX 6700/6700 XT / 6800M]", "AMD", false],
  ["AMD Radeon RX 6800M", "Navi 22 [Radeon RX 6700/6700 XT / 6800M]", "AMD", false],
])("%s against %s (%s): mismatch is %s", (reported, name, make, expected) => {
  expect(isClearlyAnotherGpu(reported, { name, make })).toBe(expected);
});

import { describe, expect, onTestFinished, test } from "vitest";
import { connectBoinc } from "@/cli/reporter/boinc/connect";
import { MAX_REPLY_BYTES, ReplyReader } from "@/cli/reporter/boinc/reply";
import { viewOfBoinc } from "@/cli/reporter/boinc/view";
import { PasswordRefused } from "@/cli/reporter/client";
import { HOUR_MS, shift } from "@/lib/core/time";
import { rigState } from "@/lib/rigs/activity";
import { listHindrances } from "@/lib/rigs/boinc/activity";
import { boincWarnings } from "@/lib/rigs/boinc/warnings";
import { MAX_SNAPSHOT_BYTES } from "@/lib/rigs/limits";
import { snapshotSchema } from "@/lib/rigs/snapshot";
import {
  boincEntries,
  boincReplies,
  boincSnapshot,
  framed,
  ON_GPU,
  RUNNING,
  startBoincClient,
  xml,
} from "../support/boinc-client";

const now = new Date("2031-03-10T12:00:00Z");
const boincOf = (options) => snapshotSchema.parse(boincSnapshot({ now, ...options })).boinc;
const times = (length, item) => Array.from({ length }, () => item);

async function start(options, replies = boincReplies({ now })) {
  const client = await startBoincClient(replies, options);
  onTestFinished(client.stop);
  const connect = (password) => connectBoinc({ host: "127.0.0.1", port: client.port, password });
  return { client, connect };
}

describe("the connection", () => {
  test("signs in, only reads, and takes replies in any pieces", async () => {
    const cut = (bytes) =>
      [0, 1, 2].map((part) => bytes.subarray(part * 9, part < 2 ? part * 9 + 9 : undefined));
    const { client, connect } = await start({ password: "pä ss", cut });
    const view = await (await connect("pä ss")).view(now);
    expect(view.client.version).toBe("8.2.4");
    expect(view.boinc.running).toEqual([
      {
        project: "Stars & Dust",
        app: "Sky survey",
        name: "unit_0_0",
        device: "CPU",
        state: "running",
        progress: 0.25,
        secondsLeft: 3600,
        deadlineAt: "2031-03-12T12:00:00.000Z",
        isLate: false,
      },
    ]);
    expect(JSON.stringify(view)).not.toContain("secret");
    expect(client.heard.join(" ")).toBe(
      "auth1 auth2 get_cc_status get_cc_status get_state get_old_results",
    );
  });

  test("names a wrong password, a missing one, and a client that is not running", async () => {
    const { client, connect } = await start({ password: "right" });
    await expect(connect("wrong")).rejects.toThrow("refused the password");
    await expect(connect()).rejects.toThrow(/needs its password.*--password-file.*BOINC_PASSWORD/);
    await expect(connect()).rejects.toBeInstanceOf(PasswordRefused);
    client.stop();
    await expect(connect()).rejects.toThrow("No BOINC client is running on 127.0.0.1");
  });

  test("does without old results, but closes when the state cannot be read", async () => {
    const { client, connect } = await start();
    const connection = await connect();
    delete client.replies.get_old_results;
    expect((await connection.view(now)).boinc.counts).toEqual({ running: 1 });
    delete client.replies.get_state;
    await expect(connection.view(now)).rejects.toThrow("cannot be read: it refused get_state");
    await connection.closed;
  });

  test("does not wait for a client that has gone", async () => {
    const { client, connect } = await start();
    const connection = await connect();
    client.hangUp();
    await connection.closed;
    await expect(connection.view(now)).rejects.toThrow("it hung up");
  });
});

describe("a reply", () => {
  const nameIn = (bytes) => new ReplyReader().push(bytes)[1].values.project_name;
  const named = (project_name) => framed(xml({ project: { project_name } }));

  test("has its names decoded, whether escaped byte by byte, UTF-8 or Latin-1", () => {
    // As references to characters, 128 and 130 would be the euro sign and a quotation mark.
    expect(nameIn(named("&#196;&#128; &#226;&#130;&#172; &lt;b> &amp;lt;"))).toBe("Ā € <b> &lt;");
    expect(nameIn(named("Zoë & 星 &nbsp;"))).toBe("Zoë & 星 &nbsp;");
    expect(nameIn(Buffer.from(String(named("Zoë")), "latin1"))).toBe("Zoë");
  });

  test("has no entity expanded, and nothing taken from a project's links", () => {
    const doctype = Buffer.from('<!DOCTYPE a [<!ENTITY e "expanded">]>');
    expect(nameIn(Buffer.concat([doctype, named("&e;")]))).toBe("&e;");
    const gui_urls = { project: { project_name: "secret" }, project_name: "secret" };
    expect(boincOf({ projects: [{ gui_urls }] }).projects).toMatchObject([
      { name: "Stars & Dust" },
    ]);
  });

  test.each([
    ["cut short", "<boinc_gui_rpc_reply><cc_status></cc_status>\x03", "not a whole one"],
    ["empty", "\x03", "not a whole one"],
    ["of another program", "HTTP/1.1 400\r\n\r\n<html>", "not one of BOINC's"],
    ["endlessly deep", `<boinc_gui_rpc_reply>${"<a>".repeat(100)}`, "not one of BOINC's"],
  ])("is refused if %s", (_, text, message) => {
    expect(() => new ReplyReader().push(Buffer.from(text))).toThrow(message);
  });

  test("is refused if too large", () => {
    expect(() => new ReplyReader().push(Buffer.alloc(MAX_REPLY_BYTES + 1))).toThrow("too large");
  });
});

const idle = (project, status) => ({ tasks: [], projects: [project], status });
const paused = (task_suspend_reason) => ({ tasks: [{}], status: { task_suspend_reason } });
const THROTTLED = { active_task: { active_task_state: 9, scheduler_state: 2 } };

test.each([
  [{}, "running", "", []],
  [paused(1), "paused", "BOINC is paused because the computer is on battery.", []],
  [paused(2), "paused", "BOINC is paused because the computer is in use.", []],
  [paused(4), "paused", "BOINC is paused because it was suspended by hand.", ["paused"]],
  [paused(4099), "paused", "BOINC is paused until the battery has cooled.", []],
  [
    paused(5000),
    "paused",
    "BOINC is paused for a reason that this site does not know (number 5000).",
    [],
  ],
  [{ ...paused(64), tasks: [THROTTLED] }, "running", "", []],
  [
    { ...paused(8), tasks: [THROTTLED] },
    "paused",
    "BOINC is paused because of its time-of-day settings.",
    [],
  ],
  [
    { tasks: [RUNNING, ON_GPU], status: { gpu_suspend_reason: 2 } },
    "running",
    "GPU work is paused because the computer is in use.",
    [],
  ],
  [
    { tasks: [ON_GPU], status: { gpu_suspend_reason: 4 } },
    "paused",
    "GPU work is paused because it was suspended by hand.",
    ["paused"],
  ],
  [
    { tasks: [{ coproc_missing: true }] },
    "paused",
    "1 task needs a GPU that BOINC cannot find.",
    ["paused"],
  ],
  [
    { tasks: times(2, { active_task: { too_large: true } }) },
    "paused",
    "2 tasks need more memory than is free.",
    [],
  ],
  [{ tasks: [{}] }, "paused", "Tasks are ready, but BOINC has not started one yet.", []],
  [{ tasks: [{ state: 1 }] }, "downloading", "It is downloading 1 task.", []],
  [
    { tasks: [{ state: 1 }], projects: [{ download_backoff: 60 }] },
    "downloading",
    "It has no work: downloads from Stars & Dust are failing.",
    ["paused"],
  ],
  [
    { tasks: [{ state: 4 }], projects: [{ upload_backoff: 60 }] },
    "stuck",
    "It has no work: Stars & Dust has sent no tasks.",
    ["upload"],
  ],
  [idle({}), "waiting", "It has no work: Stars & Dust has sent no tasks.", []],
  [idle({ nrpc_failures: 1 }), "waiting", "It has no work: Stars & Dust cannot be reached.", []],
  [
    idle({ project_name: "", master_fetch_failures: 3 }),
    "waiting",
    "It has no work: Unnamed project cannot be reached.",
    ["paused"],
  ],
  [
    idle({ dont_request_more_work: true }),
    "waiting",
    "It has no work: every project is suspended or set to “No new tasks”.",
    ["paused"],
  ],
  [
    idle({}, { network_status: 1 }),
    "waiting",
    "It has no work: BOINC cannot reach the internet.",
    ["paused"],
  ],
  [
    idle({}, { network_suspend_reason: 2048 }),
    "waiting",
    "It has no work: its use of the network is paused because it has used up its data allowance.",
    [],
  ],
])("the state, the reason and the warnings of rig %#", (options, state, why, codes) => {
  const snapshot = boincSnapshot({ now, ...options });
  expect(rigState(snapshot)).toBe(state);
  expect(
    listHindrances(snapshot.boinc)
      .map(({ text }) => text)
      .join(" "),
  ).toBe(why);
  expect(boincWarnings(snapshot.boinc, now).map(({ code }) => code)).toEqual(codes);
});

test.each([
  [undefined, 1, "CPU"],
  ["4 CPUs", 1, "CPU (4 threads)"],
  ["0.2 CPUs + 0.5 NVIDIA GPUs", 1, "RTX 4090"],
  ["1 CPU + 1 NVIDIA GPU (device 1)", 2, "NVIDIA GPU (device 1)"],
  ["1 CPU + 1 AMD/ATI GPU", 1, "AMD/ATI GPU"],
  ["1 CPU + ATI GPU (missing)", 1, "ATI GPU"],
])("a task that uses %s, beside %i cards, is on %s", (resources, count, device) => {
  const host = { coprocs: { coproc_cuda: { count, name: "RTX 4090" } } };
  expect(boincOf({ host, tasks: [{ resources }] }).queue[0].device).toBe(device);
});

test.each([
  ["one that is too long", [{ ...RUNNING, dueIn: 0.9 }, { dueIn: 1.1 }], 1],
  ["two threads' worth", times(4, { dueIn: 2.1 }), 0],
  ["more than that", times(7, { dueIn: 2.1 }), 3],
  ["a GPU beside them", [...times(4, { dueIn: 2.1 }), ...times(3, { ...ON_GPU, dueIn: 2.1 })], 1],
  ["two at a time on the GPU", times(4, { resources: "1 CPU + 0.5 NVIDIA GPUs", dueIn: 2.1 }), 0],
  [
    "finished ones",
    [
      { state: 4, estimated_cpu_time_remaining: 0, dueIn: -1 },
      { state: 5, estimated_cpu_time_remaining: 0, dueIn: 0.1 },
    ],
    1,
  ],
])("late tasks are found among %s", (_, tasks, late) => {
  expect(boincOf({ tasks }).lateCount).toBe(late);
});

test("failures are kept for a day after the client forgets them, and a called-off task is none", () => {
  const look = (hours, options, before) => {
    const at = shift(now, hours * HOUR_MS);
    return viewOfBoinc(boincEntries({ now: at, ...options }), at, before?.ended);
  };
  const old = [0, 202, 203, -186].map((status) => ({ name: `old_${status}`, status }));
  const first = look(0, { old, tasks: [{ state: 3, exit_status: 1 }] });
  const failures = [
    { name: "unit_0_0", app: "Sky survey", exitStatus: 1, endedAt: now.toISOString() },
    { name: "old_-186", app: "Sky survey", exitStatus: -186 },
  ];
  expect(first.view.boinc).toMatchObject({ failures, queue: [] });
  expect(boincWarnings(first.view.boinc, now)).toMatchObject([
    { code: "failures", message: expect.stringContaining("2 of the last 3") },
  ]);
  const successes = [1, 2, 3].map((index) => ({ name: `good_${index}`, status: 0 }));
  const later = look(2, { old: [...successes, { name: "unit_0_0", status: 1 }] }, first);
  expect(later.view.boinc).toMatchObject({ failures, lastEnded: { total: 6, failed: 2 } });
  expect(boincWarnings(later.view.boinc, now)).toEqual([]);
  expect(look(25, {}, later).view.boinc.failures).toEqual([]);
});

test("the largest rig, with the longest names and senseless numbers, makes a snapshot that the site takes", () => {
  const name = "星".repeat(200);
  const odd = { name, resources: `1 CPU + 1 ${name}`, estimated_cpu_time_remaining: 99_999_999 };
  const gpu = { count: "nan", name, model: name };
  const snapshot = boincSnapshot({
    host: {
      p_model: name,
      os_name: name,
      coprocs: { coproc_cuda: gpu, coproc_ati: gpu, coproc_intel_gpu: gpu, coproc_apple_gpu: gpu },
    },
    projects: times(40, { project_name: `\x01${name}`, nrpc_failures: 2 ** 31 - 1 }),
    app: name,
    tasks: [
      ...times(40, { ...odd, active_task: { active_task_state: 1, fraction_done: 1 / 3 } }),
      ...times(40, { ...odd, report_deadline: "1e300", active_task: { fraction_done: "-inf" } }),
    ],
    old: [1, 2, 3, 4, 5, 6].map((index) => ({ name: index + name, status: 3221225477 })),
  });
  expect(snapshotSchema.parse(snapshot).boinc).toMatchObject({
    counts: { running: 40, ready: 40 },
  });
  expect(Buffer.byteLength(JSON.stringify(snapshot))).toBeLessThan(MAX_SNAPSHOT_BYTES);
});

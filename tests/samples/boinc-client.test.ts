import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { connectBoinc } from "@/cli/reporter/boinc/connect";
import { ReplyReader } from "@/cli/reporter/boinc/reply";
import { viewOfBoinc } from "@/cli/reporter/boinc/view";
import { toSnapshot } from "@/cli/reporter/report";
import { rigState } from "@/lib/rigs/activity";
import { listHindrances } from "@/lib/rigs/boinc/activity";
import { snapshotSchema } from "@/lib/rigs/snapshot";
import { framed, startBoincClient } from "../support/boinc-client";

const FOLDER = path.join(process.env.SAMPLES, "boinc");
const FILES = readdirSync(FOLDER, { recursive: true }).filter((file) =>
  /^gui-rpc-.*\.xml$/.test(file),
);
const PRIVATE_FIELDS =
  /<(domain_name|ip_addr|mac_address|host_cpid|email_hash|cross_project_id|external_cpid|user_name|team_name|project_dir|slot_path|graphics_exec_path|command_line|url|master_url|description)>([^<]+)</g;

const recorded = (file) => readFileSync(path.join(FOLDER, file), "utf8");
/** Some were saved without the wrapper, and none has the closing byte. */
const asSent = (file) =>
  recorded(file).includes("<boinc_gui_rpc_reply>")
    ? Buffer.from(`${recorded(file)}\x03`)
    : framed(recorded(file));
const body = (file) => recorded(file).replace(/<\?.*\?>|<\/?boinc_gui_rpc_reply>/g, "");

function cutAt(bytes, places) {
  const ends = [0, ...places.toSorted((a, b) => a - b), bytes.length];
  return ends.slice(1).map((end, index) => bytes.subarray(ends[index], end));
}

function read(parts) {
  const reader = new ReplyReader();
  return parts.map((part) => reader.push(part)).find(Boolean);
}

function expectNothingPrivate(snapshot, files) {
  const sent = JSON.stringify(snapshot);
  for (const file of files)
    for (const [, field, value] of recorded(file).matchAll(PRIVATE_FIELDS))
      expect(sent, `${field} of ${file}`).not.toContain(value);
  expect(sent).not.toMatch(/[0-9a-f]{32}|https?:|\/var\/|example/i);
  expect(snapshotSchema.parse(snapshot)).toEqual(snapshot);
}

test("the recordings are there, with private fields to leave behind", () => {
  expect(FILES.length).toBeGreaterThanOrEqual(8);
  const found = FILES.flatMap((file) => [...recorded(file).matchAll(PRIVATE_FIELDS)]);
  expect(found.map(([, field]) => field)).toEqual(
    expect.arrayContaining(["domain_name", "ip_addr", "email_hash", "slot_path", "url"]),
  );
});

test.each(FILES)("%s reads the same however it is cut, and gives away nothing", (file) => {
  const bytes = asSent(file);
  const whole = read([bytes]);
  expect(whole[0].kind).toBe("boinc_gui_rpc_reply");
  expect(read(cutAt(bytes, [...bytes.keys()]))).toEqual(whole);
  const lastTagEnd = bytes.lastIndexOf(">");
  fc.assert(
    fc.property(fc.array(fc.nat(bytes.length)), fc.nat(lastTagEnd), (places, length) => {
      expect(read(cutAt(bytes, places))).toEqual(whole);
      expect(() => read([bytes.subarray(0, length), Buffer.of(3)])).toThrow("BOINC's");
    }),
  );
  expectNothingPrivate(toSnapshot(viewOfBoinc(whole, new Date()).view, [], "rig_x"), [file]);
});

/** Through a socket, from a client that gives these replies in pieces of 61 bytes. */
async function replay(replies, now) {
  const cut = (bytes) =>
    cutAt(
      bytes,
      [...bytes.keys()].filter((index) => index % 61 === 0),
    );
  const client = await startBoincClient(replies, { cut });
  onTestFinished(client.stop);
  const connection = await connectBoinc({ host: "127.0.0.1", port: client.port });
  const snapshot = toSnapshot(await connection.view(new Date(now * 1000)), [], "rig_x");
  expectNothingPrivate(snapshot, FILES);
  const why = listHindrances(snapshot.boinc).map(({ text }) => text);
  return { ...snapshot.boinc, version: snapshot.client.version, state: rigState(snapshot), why };
}

const NOT_SUSPENDED = "<cc_status></cc_status>";

test("a GPU rig that is paused by the time of day", async () => {
  const parts = ["host_info", "project_status", "results"];
  const state = parts.map((part) => body(`gui-rpc-mit/get_${part}.xml`)).join("");
  const replies = {
    get_cc_status: body("gui-rpc-mit/get_cc_status.xml"),
    get_state: `<client_state>${state}</client_state>`,
  };
  const task = { project: "GPUGRID", device: "GeForce GTX 1060 6GB", state: "ready" };
  expect(await replay(replies, 1586730000)).toMatchObject({
    state: "paused",
    why: ["BOINC is paused because of its time-of-day settings."],
    host: {
      cpu: "AMD Phenom(tm) II X4 955 Processor",
      threads: 4,
      gpus: [{ name: task.device, count: 1 }],
    },
    queue: [
      { ...task, progress: 0.6, secondsLeft: 3572, deadlineAt: "2020-04-17T13:32:41.000Z" },
      { ...task, progress: 0 },
    ],
    lateCount: 0,
  });
  // Each would fit alone in the time that is left, but the card runs one at a time.
  expect((await replay(replies, 1587133291 - 10_000)).queue).toMatchObject([
    { progress: 0, isLate: true },
    { progress: 0.6, isLate: false },
  ]);
});

test("a CPU rig with a running task, a finished one and two reported", async () => {
  const replies = {
    get_cc_status: NOT_SUSPENDED,
    get_state: body("gui-rpc-gpl3/get_state.xml"),
    get_old_results: body("gui-rpc-gpl3/get_old_results.xml"),
  };
  expect(await replay(replies, 1676982120)).toMatchObject({
    version: "7.16.17",
    state: "running",
    running: [{ project: "World Community Grid", device: "CPU", progress: 0.997183 }],
    counts: { running: 1, finished: 1 },
    queue: [],
    failures: [],
    lastEnded: { total: 3, failed: 0 },
  });
});

test("two projects, of which one cannot be reached", async () => {
  const state = body("gui-rpc-gpl3/get_simple_gui_info.xml");
  const replies = { get_cc_status: NOT_SUSPENDED, get_state: state };
  expect(await replay(replies, 1646957035)).toMatchObject({
    why: [],
    running: [{ project: "yoyo@home", progress: 0.58691, isLate: false }],
  });
  replies.get_state = state.replace(/<result>[^]*<\/result>/, "");
  expect((await replay(replies, 1646957035)).why).toEqual([
    "It has no work: World Community Grid cannot be reached, and yoyo@home has sent no tasks.",
  ]);
});

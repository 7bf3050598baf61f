import { expect, onTestFinished, test } from "vitest";
import { parseConfig } from "@/lib/core/config";
import { fetchProjects } from "@/lib/rigs/fetch-projects";
import { PROJECT_LIMITS } from "@/lib/rigs/limits";
import { listLiveRigs } from "@/lib/rigs/live";
import { receiveSnapshot } from "@/lib/rigs/receive";
import { summariseRigs } from "@/lib/rigs/summary";
import { createRig } from "@/lib/rigs/tokens";
import { listPublicRigs } from "@/lib/rigs/views";
import { createUpstream } from "@/lib/sources/create";
import { FakeUpstream } from "@/lib/sources/fake-upstream";
import { plainText } from "@/lib/sources/plain-text";
import { startReceiver } from "@/tests/support/http";
import { asParticipant } from "@/tests/support/league";
import { newLeague } from "@/tests/support/vitest";

const REPLY = {
  cause: "alzheimers",
  manager: "A researcher",
  institution: "A laboratory",
  url: "lab.example.org/group",
  description: "<p>Amyloid&nbsp;&beta; <b>clumps</b>.</p><p>Why?</p>",
  mdescription: "<i>Studies</i> proteins.",
  thumb: "A".repeat(500_000),
  modified: "2031-01-02 03:04:05",
  projects: "14799-14850,7",
};
const TEXT = {
  cause: "alzheimers",
  researcher: "A researcher",
  institution: "A laboratory",
  link: "https://lab.example.org/group",
  description: "Amyloid β clumps.\nWhy?",
  aboutResearcher: "Studies proteins.",
};

async function startFake() {
  const fake = await FakeUpstream.start();
  onTestFinished(() => fake.stop());
  return fake;
}

const clientOf = (...hosts) =>
  createUpstream(
    parseConfig({
      STATS_URL_ROOT: hosts.map(({ url }) => url).join(),
      LARS_URL_ROOT: hosts[0].url,
      UPSTREAM_REQUESTS_PER_SECOND: "0",
    }),
  );

/** As the first reporters wrote it. */
const snapshotOf = (state, project = 7, more = {}) => ({
  client: { version: "8", linkedToAccount: false },
  slots: [
    {
      kind: "gpu",
      device: "Card",
      state,
      foldingName: "someone else",
      passkeyProof: null,
      unit: {
        ...{ project, run: 0, clone: 0, gen: 0, progress: 0.29, ppd: 5, credit: 5 },
        ...{ secondsLeft: 600, assignedAt: null, timeoutAt: null, deadlineAt: null },
      },
    },
  ],
  finished: [],
  ...more,
});

test.each([
  ["a<script>alert('<p>')</script><style>p{}</style><!-- c -->b", "ab"],
  ["<ul><li>one<li>two</ul>three<br>\n four", "one\ntwo\nthree\nfour"],
  ['<img alt="a > b" src=x onerror=y>1 < 2 &lt;b&gt; &amp;amp;', "1 < 2 <b> &amp;"],
  ["<td>a<td>b\0\u202e\ud800<script>never closed", "a b"],
  ["word ".repeat(100), "word word word word word word…"],
  [`start${"<b>".repeat(300_000)}end`, "start"],
])("HTML %# becomes plain text", (html, expected) => {
  expect(plainText(html, 30)).toBe(expected);
});

test("every shape of reply is a text, no text, or a failure, after one request", async () => {
  const fake = await startFake();
  const { projects } = clientOf(fake);
  const cases = [
    [{ json: REPLY }, TEXT],
    [{ json: [REPLY] }, TEXT],
    [{ json: { ...REPLY, error: null, url: "javascript:go()" } }, { ...TEXT, link: "" }],
    [{ json: { ...REPLY, manager: 5, url: null } }, { ...TEXT, researcher: "", link: "" }],
    [{ json: { cause: "cancer" } }, expect.objectContaining({ cause: "cancer", description: "" })],
    [{ status: 400 }, null],
    [{ status: 404 }, null],
    [{ json: { ...REPLY, status: "error" } }, null],
    [{ json: { error: "Not found", description: "Try again" } }, null],
    [{ json: [] }, null],
    [{ json: {} }, null],
    [{ status: 503 }, "unavailable"],
    ["disconnect", "unavailable"],
    ["html", "malformed"],
    ["flood", "malformed"],
  ];
  for (const [fault, expected] of cases) {
    fake.fault = () => fault;
    const reply = await projects.read(7, {});
    expect(reply.ok ? reply.value : reply.failure.kind).toEqual(expected);
  }
  expect(fake.requestCounts.project).toBe(cases.length);
});

test("only the configured hosts are asked, under the limit that polls have", async () => {
  const [first, second] = [await startFake(), await startFake()];
  second.projects.set(7, REPLY);
  const redirect = await startReceiver(({ url }) => ({
    status: 302,
    headers: { location: second.url + url },
  }));
  onTestFinished(redirect.stop);
  expect((await clientOf(redirect).projects.read(7, {})).ok).toBe(false);
  expect(second.requestCounts.project).toBe(0);

  const { projects, stats } = clientOf(first, second);
  expect((await projects.read(7, {})).value).toEqual(TEXT);
  const donor = { foldingName: "ann", passkey: "key" };
  first.set(donor, { points: 1, units: 1 });
  await stats.readTotals(donor);
  expect(second.requestCounts.stats).toBe(0);

  first.fault = () => ({ status: 429, retryAfter: "3000" });
  await stats.readTotals(donor, { once: true });
  expect((await projects.read(7, {})).failure.kind).toBe("throttled");
  expect(second.requestCounts.project).toBe(1);
});

test("a project is fetched once, a missing one rarely, and made-up ones within limits", async () => {
  const league = await newLeague();
  const { app, upstream } = league;
  upstream.projects.set(7, REPLY);
  async function requestsFor(projectIds, ownerId = 1) {
    const before = upstream.requestCounts.project;
    await Promise.all([1, 2, 3].map(() => fetchProjects(app, { ownerId, projectIds })));
    return upstream.requestCounts.project - before;
  }
  expect(await requestsFor([7, 7, 8, 0])).toBe(2);
  league.advance(6 * 24 * 60);
  expect(await requestsFor([7, 8])).toBe(0);
  league.advance(24 * 60);
  expect(await requestsFor([7, 8])).toBe(1);

  upstream.fault = () => ({ status: 500 });
  const hourly = [];
  for (let hour = 0; hour < 8; hour += 1, league.advance(60)) hourly.push(await requestsFor([9]));
  expect(hourly).toEqual([1, 1, 0, 1, 0, 0, 0, 1]);
  upstream.fault = () => undefined;

  league.advance(48 * 60);
  let next = 1000;
  async function flood(ownerId) {
    let requests = 0;
    for (let round = 0; round < 4; round += 1) {
      const madeUp = Array.from({ length: 16 }, () => next++);
      requests += await requestsFor(madeUp, ownerId);
    }
    return requests;
  }
  const floods = [];
  for (const ownerId of [1, 1, 2, 3, 4, 5]) floods.push(await flood(ownerId));
  expect(floods).toEqual([30, 0, 30, 30, 30, 0]);
  expect(await league.rows("select id from projects")).toHaveLength(123);

  await league.rows(`insert into projects (id, attempts, asked_at, asked_for)
    select 100000 + n, 1, '2030-01-01', 1 from generate_series(1, ${PROJECT_LIMITS.kept}) n`);
  league.advance(61);
  expect(await requestsFor([10], 5)).toBe(1);
  expect(await league.rows("select id from projects")).toHaveLength(PROJECT_LIMITS.kept);

  await league.breakTable("projects");
  expect(await requestsFor([11], 5)).toBe(0);
});

test("public rigs show their project, are paged with folding ones first, and sum up in a line", async () => {
  const league = await newLeague();
  const { app } = league;
  league.upstream.projects.set(7, REPLY);
  const [ann, bo] = [await league.join(), await league.join()];
  async function rig(owner, snapshot, isPublic = true) {
    const token = await createRig(app, asParticipant(owner), { name: "Rig", isPublic });
    return receiveSnapshot(app, token, Response.json(snapshot).body);
  }
  await rig(ann, snapshotOf("folding", 8));
  league.advance(6);
  await rig(bo, snapshotOf("folding"), false);
  expect(await summariseRigs(app, bo.id)).toBeNull();
  expect(await summariseRigs(app, ann.id)).toEqual({ text: "Offline", needsAttention: true });

  await rig(bo, snapshotOf("paused", 8));
  const retry = { failures: 1, secondsToNext: 60 };
  const uploads = [{ project: 7, run: 1, clone: 1, gen: 1, retry, secondsSinceFinish: null }];
  const sighting = await rig(ann, snapshotOf("folding", 7, { uploads }));
  await listPublicRigs(app);
  expect(league.upstream.requestCounts.project).toBe(0);
  await fetchProjects(app, sighting);

  const states = async (query) => (await listLiveRigs(app, query)).rigs.map(({ state }) => state);
  await league.rows(`insert into rigs (participant_id, name, token_hash, is_public, created_at, last_seen_at)
    select ${bo.id}, 'Idle', n::text, true, '2020-01-01', '2020-01-01' from generate_series(1, 10) n`);
  expect(await states({})).toEqual(["folding", "paused", ...Array(10).fill("offline")]);
  expect(await states({ page: "99" })).toEqual(["offline"]);
  expect(await states({ teamId: ann.team.id, page: "x" })).toEqual(["folding", "offline"]);
  const live = await listLiveRigs(app);
  expect(live).toMatchObject({ total: 13, folding: 1, page: { number: 1, count: 2 } });
  expect(live.rigs.slice(0, 2)).toMatchObject([
    { slots: [{ project: { ...TEXT, cause: "Alzheimer’s" } }] },
    { slots: [{ project: null }] },
  ]);
  // The rig folds under another name, which only its owner may be told.
  expect(await summariseRigs(app, ann.id)).toEqual({
    text: "Folding · 29% · An upload is stuck",
    needsAttention: true,
  });
});

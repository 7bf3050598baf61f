import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { listRoster } from "@/lib/league/participants/roster";
import { answerDraft, openDraft, sealDraft } from "@/lib/league/roster-import/draft";
import { requestRosterImport } from "@/lib/league/roster-import/job";
import { describeProblems, planRoster } from "@/lib/league/roster-import/plan";
import { readRoster } from "@/lib/league/roster-import/read";
import { requestJobRun } from "@/lib/platform/jobs/records";
import { waitForJob } from "@/lib/site/scheduler/direct";
import { ADMIN, passkeyOf } from "@/tests/support/league";
import { newLeague } from "@/tests/support/vitest";

const HEADER = "Team,Display name,Folding name,Passkey,Category,Hardware,Captain";
const ROWS = [
  `Équipe,Zoë’s rig,zoe,${passkeyOf("zoe")},Wildcard,GeForce X1,yes`,
  `équipe,Bo,bo,${passkeyOf("bo")},nvidia_gpu,ab102 [geforce x1],`,
];
const CLEAN = [HEADER, ...ROWS, ""].join("\n");
const fixture = (name) => readFileSync(`tests/fixtures/rosters/${name}`);

async function setUp(cards = ["AB102 [GeForce X1]"]) {
  const league = await newLeague();
  const { app } = league;
  for (const name of cards) {
    const make = name.includes("Radeon") ? "AMD" : "NVIDIA";
    await league.hardware({ name, displayName: /\[(.+)\]/.exec(name)[1], make });
  }
  const rowsOf = async (file, choices) => (await readRoster(Buffer.from(file), choices)).rows;
  const preview = async (...given) =>
    (await planRoster(app, app.db, await rowsOf(...given))).preview;
  const apply = async (...given) =>
    waitForJob(app, await requestRosterImport(app, ADMIN, await rowsOf(...given)));
  return { league, preview, apply };
}

test("rosters as people keep them import as meant, or ask one question", async () => {
  const { league, preview, apply } = await setUp([
    "AD102 [GeForce RTX 4090]",
    "AD104 [GeForce RTX 4070 Ti]",
    "AD104 [GeForce RTX 4070]",
    "GA102 [GeForce RTX 3080 Ti]",
    "GA102 [GeForce RTX 3080]",
    "GA104 [GeForce RTX 3060]",
    "GA106 [GeForce RTX 3060]",
    "Navi 21 [Radeon RX 6800/6800 XT / 6900 XT]",
    "Navi 22 [Radeon RX 6700 XT]",
    "Navi 31 [Radeon RX 7900 XT/7900 XTX]",
  ]);
  const lines = async (name, choices) =>
    (await preview(fixture(name), choices)).rows.map((row) =>
      row.status === "new"
        ? `${row.team}|${row.displayName}|${row.foldingName}|${row.category}|${row.hardware}${row.captain ? "|captain" : ""}`
        : describeProblems(row),
    );
  const three = (first) => [
    `Green Newts|${first}|FayBirch|Nvidia GPU|GeForce RTX 3080 Ti|captain`,
    "Green Newts|Gus Alder|GusAlder|AMD GPU|Radeon RX 6700 XT",
    "Grey Moles|Hal Rowan|HalRowan|Wildcard|GeForce RTX 4090",
  ];
  for (const name of ["roster.xlsx", "roster.ods"])
    expect(await lines(name)).toEqual(three("Fay Birch"));
  expect(await lines("roster-cp1251.csv")).toEqual([]);
  expect(await lines("roster-cp1251.csv", { encoding: "windows-1251" })).toEqual(
    three("Рору Гевоса"),
  );
  for (const name of ["google-forms.csv", "forms-short.csv"])
    expect(await lines(name)).toEqual(["Green Newts|Fay|FayBirch|Nvidia GPU|GeForce RTX 3080 Ti"]);
  expect(await lines("merged-team.csv")).toEqual([
    "Green Newts|A1|A1|AMD GPU|Radeon RX 6700 XT",
    "Green Newts|A2|A2|Nvidia GPU|GeForce RTX 4090",
  ]);
  expect(await lines("typed-category.csv")).toEqual([
    "T1|A1|A1|Nvidia GPU|GeForce RTX 4090|captain",
    "T2|A2|A2|AMD GPU|Radeon RX 6700 XT|captain",
    "T3|A3|A3|Wildcard|GeForce RTX 4090|captain",
    "T4|A4|A4|Nvidia GPU|GeForce RTX 4090|captain",
    "T5|A5|A5|Wildcard|GeForce RTX 4090|captain",
  ]);
  expect((await lines("typed-hardware.csv")).map((line) => line.split("|").at(-1))).toEqual([
    "GeForce RTX 3080 Ti",
    "Radeon RX 6800/6800 XT / 6900 XT",
    "GeForce RTX 4090",
    "GeForce RTX 4070",
    "Radeon RX 6800/6800 XT / 6900 XT",
    "Which card is “GeForce RTX 3060”? The list has “GA104 [GeForce RTX 3060]” and “GA106 [GeForce RTX 3060]”.",
    "GeForce RTX 3080 Ti",
    "GeForce RTX 3080 Ti",
    "Radeon RX 7900 XT/7900 XTX",
  ]);

  const changed = fixture("changed-captain.csv").toString();
  league.donor("AnnVale", /a\w{31}/.exec(changed)[0]);
  await apply(changed.replace("Annie", "Ann").replace("yes", "no"));
  expect((await preview(changed)).rows).toMatchObject([
    {
      status: "differs",
      remarks: [
        "Display name is “Annie” in the roster, and “Ann” on the site.",
        "Captain is “yes” in the roster, and “no” on the site.",
        expect.stringContaining("only adds"),
      ],
    },
  ]);
  const [moved] = (await preview(changed.replace("Red Otters", "Blue"))).rows;
  expect(describeProblems(moved)).toContain("Team is “Blue” in the roster, and “Red Otters” on");
});

test("errors are given by line, never quote a passkey, and are mended in place", async () => {
  const { league, preview } = await setUp();
  const key = passkeyOf("a");
  const cases = [
    ["T,A,a,1.23457E+31,Wildcard,GeForce X1", "turned this passkey into a number"],
    [`T,A,a,123456789012345${"0".repeat(17)},Wildcard,GeForce X1`, "into a number"],
    [`T,A,a,${key},AMD GPU,GeForce X1`, "does not fit"],
    [`T,A,a,${key},Wildcard,Voodoo`, "No hardware is named “Voodoo”"],
    [`T,Smith, A,a,${key},Wildcard,GeForce X1,no`, "more cells than the header"],
    [`Équipe,A,b,${key},Wildcard,GeForce X1`, "slot: it has Zoë’s rig. Give this row"],
    [`T,A,ZOE,${passkeyOf("zoe")},Wildcard,GeForce X1`, "Line 2 has the same"],
    [`T,A,a,${key},Wildcard,GeForce X1,maybe`, "yes or no"],
    [`T,A,a,${key},Laptop,GeForce X1`, "Which category is “Laptop”"],
    [`T,ZoÃ«,a,${key},,GeForce X1`, "garbled"],
    [`T,Dvo?ák,a,${key},,GeForce X1`, "garbled"],
    [`T,???? ??????,a,${key},,GeForce X1`, "garbled"],
    [`${key},A,a,${key},${key},${key},${key}`, "looks like a passkey"],
  ];
  const { rows } = await preview(CLEAN + cases.map(([row]) => row).join("\n"));
  expect(rows.slice(2).map(({ line, problems }) => [line, problems[0]?.message])).toEqual(
    cases.map(([, error], index) => [index + 4, expect.stringContaining(error)]),
  );
  expect(JSON.stringify(rows)).not.toContain(key);

  // The first would take the Nvidia slot that the second asks for.
  const file = Buffer.from(`${HEADER}\nT,A,a,1E+31,,Voodoo\nT,B,b,${key},Nvidia,X1\nT,C,c`);
  const draft = await answerDraft(
    { file, choices: {} },
    {
      "row.2.team": "T",
      "row.2.passkey": key,
      "row.2.hardware": "Voodoo",
      "row.2.card": "AB102 [GeForce X1]",
      "row.4.team": "T",
      "row.4.leftOut": "on",
    },
  );
  const opened = openDraft(league.app, sealDraft(league.app, draft));
  expect((await preview(opened.file, opened.choices)).rows).toMatchObject([
    { status: "new", category: "Wildcard" },
    { status: "new", category: "Nvidia GPU" },
    { status: "left out" },
  ]);
  const untouched = {
    "row.2.team": "T",
    "row.2.passkey": "",
    "column.team": "0",
    "column.profileLink": "none",
  };
  expect(await answerDraft(opened, untouched)).toBe(opened);
  expect(() => openDraft(league.app, "v1.x")).toThrow("Choose the file again");
});

test("everyone is added or nobody, and a repeat adds nothing", async () => {
  const { league, preview, apply } = await setUp();
  const zoe = league.donor("zoe");
  expect(await apply(CLEAN)).toMatchObject({
    status: "failed",
    summary: expect.stringContaining("Line 3: Folding@home does not know"),
  });
  expect(await league.rows("select id from teams")).toEqual([]);
  league.donor("bo");
  // As an earlier release would have left it waiting.
  const job = await requestJobRun(league.app, ADMIN, "roster", CLEAN);
  expect(await waitForJob(league.app, job)).toEqual({ summary: "Added 2 participants." });
  expect(await listRoster(league.app.db)).toMatchObject([
    { captain: true, team: { name: "Équipe" } },
    { captain: false, categoryKey: "NVIDIA_GPU" },
  ]);
  expect((await preview(CLEAN)).rows.map(({ status }) => status)).toEqual(["present", "present"]);
  await league.earnAndPoll(zoe, 12);
  expect((await league.standings()).totals.points).toBe(12);
  expect(await league.rows("select key from job_runs where sealed_input is not null")).toEqual([]);
});

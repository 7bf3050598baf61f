import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { listRoster } from "@/lib/league/participants/roster";
import { decodeRoster } from "@/lib/league/roster-import/decode";
import { requestRosterImport } from "@/lib/league/roster-import/job";
import { planRoster } from "@/lib/league/roster-import/plan";
import { waitForJob } from "@/lib/site/scheduler/direct";
import { ADMIN, passkeyOf } from "@/tests/support/league";
import { failureOf, newLeague } from "@/tests/support/vitest";

const HEADER = "Team,Display name,Folding name,Passkey,Category,Hardware,Captain";
const ROWS = [
  `Équipe,Zoë’s rig,zoe,${passkeyOf("zoe")},Wildcard,GeForce X1,yes`,
  `équipe,Bo,bo,${passkeyOf("bo")},nvidia_gpu,ab102 [geforce x1],`,
];
const CLEAN = [HEADER, ...ROWS, ""].join("\n");

async function setUp() {
  const league = await newLeague();
  await league.hardware({ name: "AB102 [GeForce X1]", displayName: "GeForce X1" });
  const preview = async (file) =>
    (await planRoster(league.app, league.app.db, decodeRoster(Buffer.from(file)).text)).preview;
  const apply = async (text) =>
    waitForJob(league.app, await requestRosterImport(league.app, ADMIN, text));
  return { league, preview, apply };
}

test("ordinary re-savings give the same preview", async () => {
  const { preview } = await setUp();
  const withoutLines = ({ rows, ...rest }) => ({
    ...rest,
    rows: rows.map(({ line, ...row }) => row),
  });
  const expected = withoutLines(await preview(CLEAN));
  expect(expected).toMatchObject({
    newTeams: ["Équipe"],
    rows: [
      { status: "new", displayName: "Zoë’s rig", captain: true },
      { status: "new", category: "Nvidia GPU" },
    ],
  });
  const variants = {
    bom: `\uFEFF${CLEAN}`,
    "utf-16": iconv.encode(CLEAN.replaceAll(",", "\t"), "utf-16"),
    "utf-16be, no mark": iconv.encode(CLEAN, "utf-16be"),
    "windows-1252": iconv.encode(CLEAN, "windows-1252"),
    "two encodings": Buffer.concat([
      Buffer.from(`${HEADER}\n${ROWS[0]}\n`),
      iconv.encode(ROWS[1], "windows-1252"),
    ]),
    "code fence": `\`\`\`csv\n${CLEAN}\`\`\``,
    decomposed: CLEAN.normalize("NFD"),
    semicolons: `sep=;\n${CLEAN.replaceAll(",", ";")}`,
    crlf: CLEAN.replaceAll("\n", "\r\n"),
    cr: CLEAN.replaceAll("\n", "\r"),
    "header spelling": CLEAN.replace(
      HEADER,
      " TEAM NAME ,displayName,folding_user_name,Pass Key,category,GPU,Captain?",
    ),
    "title and blank rows": `Our "roster, 2031,,\n,,,\n${CLEAN.replaceAll("\n", "\n,,,,,,\n\n")}`,
    "quoted and padded": CLEAN.replace(/[^,\n]+/g, ' "$& "'),
    "text-marked passkeys": CLEAN.replace(/[0-9a-f]{32}/g, '="$&"'),
    "trailing separators": CLEAN.replaceAll("\n", ",,\n"),
  };
  for (const [name, file] of Object.entries(variants))
    expect(withoutLines(await preview(file)), name).toEqual(expected);
});

test("a file that cannot be read names the cause", async () => {
  const { preview } = await setUp();
  const cases = [
    ["", "empty"],
    ["PK\x03\x04", "Excel"],
    [ROWS.join("\n"), "No header row"],
    [CLEAN.replace("Passkey", "Secret"), "line 1 lacks “Passkey”"],
    [CLEAN.replace("Captain", "GPU"), "“Hardware” and “GPU” both mean"],
    [`${CLEAN}"Open,x`, "after line 3 is never closed"],
    [HEADER, "no rows"],
    [CLEAN + `${ROWS[0]}\n`.repeat(10_000), "at most 10,000 rows"],
    [CLEAN.padEnd(5 * 2 ** 20 + 1), "at most 5 MB"],
  ];
  for (const [file, cause] of cases)
    expect((await failureOf(preview(file))).message).toContain(cause);
});

test("errors are given by line, and never quote a passkey", async () => {
  const { preview } = await setUp();
  const cases = [
    ["T,A,a,1.23457E+31,Wildcard,GeForce X1", "turned this passkey into a number"],
    [
      "T,A,a,12345678901234500000000000000000,Wildcard,GeForce X1",
      "turned this passkey into a number",
    ],
    [`T,A,a,${passkeyOf("a")},AMD GPU,GeForce X1`, "does not fit"],
    [`T,A,a,${passkeyOf("a")},Wildcard,Voodoo`, "No hardware is named “Voodoo”"],
    [`T,Smith, A,a,${passkeyOf("a")},Wildcard,GeForce X1,no`, "more cells than the header"],
    [`Équipe,A,a,${passkeyOf("a")},Wildcard,GeForce X1`, "no free Wildcard slot"],
    [`T,A,ZOE,${passkeyOf("zoe")},Wildcard,GeForce X1`, "Line 2 has the same"],
    [`T,A,a,${passkeyOf("a")},Wildcard,GeForce X1,maybe`, "yes or no"],
  ];
  const { rows } = await preview(CLEAN + cases.map(([row]) => row).join("\n"));
  expect(rows.slice(2).map(({ line, errors }) => [line, errors[0]])).toEqual(
    cases.map(([, error], index) => [index + 4, expect.stringContaining(error)]),
  );
  expect(JSON.stringify(rows)).not.toContain(passkeyOf("a"));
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
  expect(await apply(CLEAN)).toEqual({ summary: "Added 2 participants." });
  expect(await listRoster(league.app.db)).toMatchObject([
    { captain: true, team: { name: "Équipe" } },
    { captain: false, categoryKey: "NVIDIA_GPU" },
  ]);
  expect((await preview(CLEAN)).rows.map(({ status }) => status)).toEqual(["present", "present"]);
  await league.earnAndPoll(zoe, 12);
  expect((await league.standings()).totals.points).toBe(12);
  expect(await league.rows("select key from job_runs where sealed_input is not null")).toEqual([]);
});

import { readFileSync } from "node:fs";
import { utils, write } from "@e965/xlsx";
import { unzipSync, zipSync } from "fflate";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { checkRow } from "@/lib/league/roster-import/check-row";
import { readHeading } from "@/lib/league/roster-import/columns";
import { readRoster } from "@/lib/league/roster-import/read";

const [ONE, TWO] = ["a1", "b2"].map((pair) => pair.repeat(16));
const HEADINGS = ["Team", "Display name", "Folding name", "Passkey", "Category", "Hardware"];
const PEOPLE = [
  ["Équipe", "Zoë’s rig", "zoe", ONE, "Wildcard", "X1"],
  ["équipe", "Bo", "bo", TWO, "", "X1"],
];
const csv = (rows) => rows.map((row) => `${row.join(",")}\n`).join("");
const CLEAN = csv([HEADINGS, ...PEOPLE]);

const read = (file, choices) => readRoster(Buffer.from(file), choices);
const cellsOf = async (file, choices) =>
  (await read(file, choices)).rows.map(({ cells }) => Object.values(cells).slice(0, 6));
const questionsOf = async (file) => (await read(file)).layout.questions.map(({ about }) => about);

function workbook(bookType, sheets, change = () => {}) {
  const book = utils.book_new();
  for (const [name, rows] of Object.entries(sheets))
    utils.book_append_sheet(book, utils.aoa_to_sheet(rows), name);
  change(book);
  return write(book, { type: "buffer", bookType });
}

function edited(zip, part, change) {
  const parts = unzipSync(zip);
  const xml = change(Buffer.from(parts[part]).toString());
  return zipSync({ ...parts, [part]: Buffer.from(xml) }, { level: 1 });
}

test("ordinary re-savings give the same cells", async () => {
  const titled = [["Our team roster"], [], HEADINGS, ...PEOPLE];
  const variants = {
    bom: `\uFEFF${CLEAN}`,
    "utf-16": iconv.encode(CLEAN.replaceAll(",", "\t"), "utf-16"),
    "utf-16be, no mark": iconv.encode(CLEAN, "utf-16be"),
    "windows-1252": iconv.encode(CLEAN, "windows-1252"),
    "two encodings": Buffer.concat([
      Buffer.from(csv([HEADINGS, PEOPLE[0]])),
      iconv.encode(csv([PEOPLE[1]]), "windows-1252"),
    ]),
    "code fence": `\`\`\`csv\n${CLEAN}\`\`\``,
    markdown: CLEAN.replace("\n", "\n---,---\n").replace(/^(?=.)|,/gm, " | "),
    decomposed: CLEAN.normalize("NFD"),
    semicolons: `sep=;\n${CLEAN.replaceAll(",", ";")}`,
    crlf: CLEAN.replaceAll("\n", "\r\n"),
    cr: CLEAN.replaceAll("\n", "\r"),
    "header spelling": CLEAN.replace(
      /.*/,
      " TEAM NAME ,displayName,folding_user_name,Pass Key,category,GPU",
    ),
    "heading of two lines": CLEAN.replace("Passkey", '"Your passkey\n(we keep it secret)"'),
    "header twice": CLEAN + csv([HEADINGS]),
    "title and blank rows": `Our "roster, 2031,,\n,,,\n${CLEAN.replaceAll("\n", "\n,,,,,,\n\n")}`,
    "quoted and padded": CLEAN.replace(/[^,\n]+/g, ' "$& "'),
    "text-marked passkeys": CLEAN.replace(/[0-9a-f]{32}/g, '="$&"'),
    "empty rows to the end": CLEAN + ",,\n".repeat(50_000),
    "trailing separators": CLEAN.replaceAll("\n", ",,\n"),
    "each line in one cell": CLEAN.replace(/.+/g, '"$&"'),
    "each line in one cell, xlsx": workbook("xlsx", {
      Roster: CLEAN.split("\n").map((line) => [line]),
    }),
    xlsx: workbook("xlsx", { Notes: [["Read me"]], Roster: titled }),
    ods: workbook("ods", { Notes: [["Read me"]], Roster: titled }),
  };
  for (const [name, file] of Object.entries(variants))
    expect(await cellsOf(file), name).toEqual(PEOPLE);
});

test("a file that cannot be read names the cause", async () => {
  const ods = readFileSync("tests/fixtures/rosters/roster.ods");
  const cases = [
    ["", "empty"],
    ["PK\x03\x04", "damaged"],
    [ods.subarray(0, 3000), "damaged"],
    [zipSync({ "roster.csv": Buffer.from(CLEAN) }), "choose the roster inside"],
    [Buffer.from("d0cf11e0a1b1", "hex"), "old Excel workbook"],
    ["<!DOCTYPE html><table>", "web page"],
    [`${CLEAN}"Open,x`, "after line 3 is never closed"],
    [CLEAN.replace("Zoë", '"Zoë').replace("Bo,", 'Bo",'), "after line 1 is never closed"],
    [csv([HEADINGS]), "no rows"],
    [CLEAN + csv([PEOPLE[0]]).repeat(10_000), "at most 10,000 rows"],
    [CLEAN.padEnd(5 * 2 ** 20 + 1), "at most 5 MB"],
    [edited(ods, "content.xml", (xml) => xml.padEnd(31 * 2 ** 20)), "30 MB once unpacked"],
    [
      edited(ods, "content.xml", (xml) =>
        xml.replace(
          /<table:table-row>\s*<table:table-cell/,
          '<table:table-row table:number-rows-repeated="1000000"><table:table-cell table:number-columns-repeated="16000"',
        ),
      ),
      "300,000 filled cells",
    ],
  ];
  for (const [file, cause] of cases) await expect(read(file), cause).rejects.toThrow(cause);
});

test("formatting that reaches to the edge of a sheet costs nothing", async () => {
  const sheets = { Roster: [HEADINGS, ...PEOPLE] };
  const ods = edited(workbook("ods", sheets), "content.xml", (xml) =>
    xml.replace(
      "</table:table>",
      '<table:table-row table:number-rows-repeated="1048570"><table:table-cell table:style-name="ce1" table:number-columns-repeated="16384"/></table:table-row>$&',
    ),
  );
  const xlsx = edited(workbook("xlsx", sheets), "xl/worksheets/sheet1.xml", (xml) =>
    xml.replace(
      "</sheetData>",
      '$&<hyperlinks><hyperlink ref="A1:XFD1048576" location="A1"/></hyperlinks>',
    ),
  );
  for (const file of [ods, xlsx]) expect(await cellsOf(file)).toEqual(PEOPLE);
});

test.each([
  ["windows-1251", "Фэй Берч"],
  ["windows-1250", "Dvořák"],
  ["windows-1252", "Søren"],
  ["windows-1254", "Işık"],
  ["macintosh", "Björn"],
  ["shift_jis", "さくら"],
])("%s is asked about, with the right name among the samples", async (encoding, name) => {
  const file = iconv.encode(csv([HEADINGS, ["T", name, "a", ONE, "", "X1"]]), encoding);
  const { layout, rows } = await read(file);
  expect([layout.questions[0].about, rows]).toEqual(["encoding", []]);
  expect(layout.encoding.options).toContainEqual(
    expect.objectContaining({ name: encoding, sample: name }),
  );
  expect((await cellsOf(file, { encoding }))[0][1]).toBe(name);
});

test.each([
  ["Your F@H user name (not your team name)", "foldingName"],
  ["What name do you fold under?", "foldingName"],
  ["Folding@home passkey (sent by email)", "passkey"],
  ["Which graphics card will you use?", "hardware"],
  ["Which GPU category?", "category"],
  ["Preferred team", "team"],
  ["Are you the team captain?", "captain"],
  ["What's your name?", "displayName"],
  ["Do you have a passkey?", undefined],
  ["Folding@home team number", undefined],
  ["Discord username", undefined],
  ["Name (Discord)", "displayName"],
  ["Email Address", undefined],
  ["Team member", "displayName"],
  ["Team role", "captain"],
  ["Previous team", undefined],
  ["Team (second choice)", undefined],
  ["Folding@home team", undefined],
  ["Co-captain", undefined],
])("the heading “%s” is %s", (heading, column) => {
  expect(readHeading(heading)?.column).toBe(column);
});

test("columns in doubt are asked about, and never show a passkey", async () => {
  expect(await questionsOf(CLEAN.replace("Passkey", "Secret"))).toEqual(["passkey"]);
  expect(await questionsOf(CLEAN.replace("Category", "GPU"))).toEqual(["hardware"]);
  const columns = { team: 0, displayName: 1, foldingName: 2, passkey: 3, category: 4, hardware: 5 };
  for (const file of [csv(PEOPLE), CLEAN.replace(/.*/, "Équipe,Nom,Pseudo,Clé,Classe,Carte")]) {
    expect(await questionsOf(file)).toEqual(["team", "foldingName", "passkey", "hardware"]);
    expect(JSON.stringify(await read(file))).not.toContain(ONE);
    expect(await cellsOf(file, { columns })).toEqual(PEOPLE);
  }
  expect((await read(CLEAN, { columns: { ...columns, team: 3 } })).rows).toEqual([]);
});

test.each(["xlsx", "ods"])("%s: sheets, merges and numbers", async (type) => {
  const both = { Old: [HEADINGS, PEOPLE[0]], "New & final": [HEADINGS, PEOPLE[1]] };
  expect(await questionsOf(workbook(type, both))).toEqual(["sheet"]);
  expect(await cellsOf(workbook(type, both), { sheet: "new & final" })).toEqual([PEOPLE[1]]);
  const hidden =
    type === "xlsx"
      ? workbook(type, both, (book) => (book.Workbook = { Sheets: [{ Hidden: 1 }, {}] }))
      : edited(workbook(type, both), "content.xml", (xml) =>
          xml
            .replace('"Old" table:style-name="ta1"', '"Old" table:style-name="ta9"')
            .replace(
              "</office:automatic-styles>",
              '<style:style style:name="ta9" style:family="table"><style:table-properties table:display="false"/></style:style>$&',
            ),
        );
  expect(await cellsOf(hidden)).toEqual([PEOPLE[1]]);

  const rows = [
    HEADINGS,
    ["Red", "A", 123456789012, 1.2345e31, "", 4090],
    [null, "B"],
    [null, "C"],
  ];
  const merged = workbook(type, { Roster: rows }, ({ Sheets }) => {
    Sheets.Roster["!merges"] = [utils.decode_range("A2:A3")];
  });
  const cells = await cellsOf(merged);
  expect(cells[0]).toEqual(["Red", "A", "123456789012", "1.2345e+31", "", "4090"]);
  expect(cells.map(([team]) => team)).toEqual(["Red", "Red", ""]);
});

test("a form's last answer counts, and its blanks are not filled from above", async () => {
  const { rows } = await read(
    csv([
      ["Timestamp", "Username", "Team", "Your Folding name", "Passkey", "GPU"],
      ["1", "a@example.org", "Red", "a", ONE, "X1"],
      ["2", "b@example.org", "", "b", TWO, "X1"],
      ["3", "a@example.org", "Blue", "a", ONE, "X2"],
    ]),
  );
  expect(rows.map(({ cells, leftOut }) => [cells.foldingName, cells.team, leftOut])).toEqual([
    ["a", "Red", expect.stringContaining("line 4")],
    ["b", "", undefined],
    ["a", "Blue", undefined],
  ]);
});

const FORM = ["Team", "Folding name", "Passkey", "GPU"];

test.each([
  ["2031/03/02 1:00:00 PM GMT", "2031/03/02 9:00:00 AM GMT", "First"],
  ["2031/03/02 12:10:00 AM GMT", "2031/03/02 9:00:00 AM GMT", "Last"],
  ["01.04.2031 09:00:00", "13.03.2031 09:00:00", "First"],
  ["3/2/2031 9:00:00", "3/1/2031 9:00:00", "First"],
  ["1/4/2031 9:00:00", "2/3/2031 9:00:00", "Last"],
  [new Date("2031-04-01T09:00Z"), new Date("2031-03-02T09:00Z"), "First"],
])("of answers sent on %s and %s, the %s counts", async (first, last, team) => {
  const answers = [
    ["Tijdstempel", ...FORM],
    [first, "First", "a", ONE, "X1"],
    [last, "Last", "a", ONE, "X1"],
    [last, "", "b", TWO, "X1"],
  ];
  for (const type of ["xlsx", "ods"]) {
    const { rows } = await read(workbook(type, { Answers: answers }));
    expect(rows.filter((row) => !row.leftOut).map(({ cells }) => cells.team)).toEqual([team, ""]);
  }
});

test("the name on a Microsoft account is not taken for a display name", async () => {
  const [[, displayName]] = await cellsOf(
    csv([
      ["ID", "Start time", "Completion time", "Email", "Name", ...FORM],
      [1, "", "", "a@example.org", "Real Name", "Red", "a", ONE, "X1"],
    ]),
  );
  expect(displayName).toBe("");
});

test("a ditto mark, a shrug or a date founds no team", async () => {
  const teams = ["Red", '"', "No preference", "-", new Date("2031-03-01"), "TBD"];
  const people = teams.map((team) => [team, "a", ONE, "X1"]);
  const { rows } = await read(workbook("xlsx", { Roster: [FORM, ...people] }));
  const lookups = {
    identify: () => ({ card: {}, choices: [] }),
    categories: [],
    teams: new Set(["tbd"]),
  };
  expect(rows.map((row) => checkRow(row, lookups).problems[0]?.message ?? row.cells.team)).toEqual([
    "Red",
    "Red",
    expect.stringContaining("names no team"),
    expect.stringContaining("names no team"),
    expect.stringContaining("garbled"),
    "TBD",
  ]);
});

test("a second list beside the first is pointed out", async () => {
  const file = csv([
    [...FORM, ...FORM],
    ["Red", "a", ONE, "X1", "Blue", "b", TWO, "X1"],
  ]);
  expect((await read(file)).layout.questions[0].text).toContain("“Team” (A) and “Team” (E)");
  const columns = { team: 0, foldingName: 1, passkey: 2, hardware: 3 };
  expect((await read(file, { columns })).layout.notes.join()).toContain("Column G seems to hold");
});

import { expect, test } from "vitest";
import { importSignUps, planImport } from "@/lib/events/entrants/import-sheet";
import { readSignUpSheet } from "@/lib/events/entrants/read-sheet";
import { PlayedEvent } from "@/tests/support/events";
import { ADMIN } from "@/tests/support/league";
import { newLeague } from "@/tests/support/vitest";

const read = (text, choices = {}, encoding = "utf8") =>
  readSignUpSheet(Buffer.from(text, encoding), choices);
const ANN = { name: "Ann", group: "", contact: "" };

test.each([
  ["a bare list", "Ann\nName\n", [ANN, { name: "Name" }]],
  ["a list with a heading", "Folding name\nAnn\n", [ANN]],
  [
    "a title and semicolons",
    "Folding Month;;\n\nRegion;F@H username;E-mail\nEast;Ann;a@b.example\n",
    [{ name: "Ann", group: "East", contact: "a@b.example" }],
  ],
  [
    "one name, and checks of it",
    "Timestamp,Forum name,Name validation,Team validation\n2031-03-01 10:00,Ann,TRUE,OK\n",
    [ANN],
  ],
  [
    "a forum name beside the Folding name",
    "Timestamp\tForum name\tFolding name\tFolding name valid\n2031-03-01 10:00\tAnnie\tAnn\tTRUE\n",
    [{ name: "Ann", contact: "Annie" }],
  ],
  [
    "a second answer, sorted first",
    "Timestamp,Folding name,Group\n2031-03-02 10:00,Ann,West\n2031-03-01 10:00,Ann,East\n",
    [{ name: "Ann", group: "West" }],
  ],
])("a sheet with %s", async (_, text, rows) => {
  expect((await read(text)).rows).toMatchObject(rows);
  expect((await read(`\uFEFF${text}`, {}, "utf16le")).rows).toMatchObject(rows);
});

test("an unclear sheet asks which column holds the names", async () => {
  const text = "Ann,Annie\nBo,Bob\n";
  expect(await read(text)).toMatchObject({
    rows: [],
    layout: { question: "Which column holds the names?" },
  });
  expect((await read(text, { name: "1" })).rows).toMatchObject([
    { name: "Annie" },
    { name: "Bob" },
  ]);
  await expect(read("\n\n")).rejects.toThrow("empty");
});

test("each row is checked, what can be entered is, and a second import adds nobody", async () => {
  const league = await newLeague();
  const event = await PlayedEvent.create(league, {
    entry: "sign-up",
    groups: "East\nWest",
    grouping: "chosen",
  });
  event.donors("Ann", "Folder_Joe", "cy", "CY", "Di");
  await event.fileAt("11T00:10:00");
  await event.nextFile({ Ann: 100, Folder_Joe: 50 });
  const passkey = "0123456789abcdef".repeat(2);
  const { rows } = await read(
    `Folding name,Group,Contact\nAnn,west,a@b.example\nfolder joe,,\nANN,,\nNew,East,\nCy,,\nDi,South,\n${passkey},,\n1.23E+15,,`,
  );
  const planned = await planImport(league.app.db, await event.load(), rows);
  expect(planned.map(({ line, outcome, note }) => `${line} ${outcome} ${note}`)).toEqual([
    "2 found ",
    "3 corrected Entered as Folder_Joe.",
    "4 known ",
    "5 waiting ",
    expect.stringMatching(/6 refused Several fit/),
    "7 refused The event has no group “South”.",
    expect.stringMatching(/8 refused .*passkey/),
    expect.stringMatching(/9 refused .*into a number/),
  ]);
  expect(JSON.stringify(planned)).not.toContain(passkey);

  for (const added of [3, 0])
    expect(await importSignUps(league.app, ADMIN, event.id, rows)).toBe(added);
  await event.nextFile();
  expect(await event.scores()).toEqual({ Ann: 100, Folder_Joe: 50, New: 0 });
  expect((await event.entered("Ann")).entrant).toMatchObject({ group: 1, contact: "a@b.example" });
});

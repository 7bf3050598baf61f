import fc from "fast-check";
import { expect, test } from "vitest";
import { DonorFileParser } from "@/lib/sources/donor-file/parser";
import { parseStamp } from "@/lib/sources/donor-file/stamp";
import { judgeSize } from "@/lib/sources/lists/size";
import { MOST_NAMES } from "@/lib/sources/lists/types";
import { parseDonors } from "@/tests/support/donor-file";

const HEAD = "Mon Mar 10 11:29:05 GMT 2031\nname\tscore\twu\tteam\n";
const options = { seed: 16, numRuns: Number(process.env.PROPERTY_RUNS ?? 300) };

/** No name can hold three numbers and a line end: that is a whole row. */
const name = fc
  .string({ unit: fc.constantFrom(...'aZ 09\t\n\ré漢🧬_<,"'), maxLength: 20 })
  .filter((text) => !/(\t\d+){3}\r?\n/.test(text));
const rows = fc.array(fc.tuple(name, fc.integer({ min: 0, max: 9e12 }), fc.nat(1e7), fc.nat(2)), {
  minLength: 1,
  maxLength: 12,
});
const fileOf = (all) => Buffer.from(HEAD + all.map((row) => `${row.join("\t")}\n`).join(""));

function sums(all, team) {
  const totals = new Map();
  for (const [name, points, units] of all.filter((row) => row[3] === team)) {
    const before = totals.get(name) ?? { points: 0, units: 0 };
    totals.set(name, { points: before.points + points, units: before.units + units });
  }
  return totals;
}

test("any rows, in pieces of any size, give each name its summed totals", () => {
  fc.assert(
    fc.property(rows, fc.integer({ min: 1, max: 90 }), (all, size) => {
      const { teams } = parseDonors(fileOf([...all, all[0]]), [1, 2], { size });
      for (const team of [1, 2]) expect(teams.get(team)).toEqual(sums([...all, all[0]], team));
    }),
    options,
  );
});

test("a row is the same wherever two large pieces meet in it", () => {
  const all = Array.from({ length: 200 }, (_, index) => [`two\nlines ${index}`, index, 1, 1]);
  for (let size = 590; size < 640; size += 1)
    expect(parseDonors(fileOf(all), [1], { size }).teams.get(1)).toEqual(sums(all, 1));
});

test("a file cut at any byte is refused, unless it ends on a whole row, and then gives no wrong total", () => {
  fc.assert(
    fc.property(rows, (all) => {
      const file = fileOf(all);
      const wholeRows = new Map(
        all.map((_, index) => [fileOf(all.slice(0, index + 1)).length, index + 1]),
      );
      for (let length = 0; length < file.length; length += 1) {
        const read = () => parseDonors(file.subarray(0, length), [1]).teams.get(1);
        const [, count] =
          [...wholeRows].findLast(
            ([end]) => end <= length && /^[\r\n]*$/.test(file.toString("latin1", end, length)),
          ) ?? [];
        if (count) expect(read()).toEqual(sums(all.slice(0, count), 1));
        else expect(read).toThrow(/^Folding@home’s file/);
      }
    }),
    { ...options, numRuns: options.numRuns / 20 },
  );
});

test("damaged bytes give a refusal or figures that can be stored, and nothing else", () => {
  const damage = fc.array(
    fc.tuple(fc.nat(400), fc.oneof(fc.nat(255), fc.constantFrom(0, 9, 10, 57))),
    { maxLength: 8 },
  );
  fc.assert(
    fc.property(rows, damage, (all, changes) => {
      const file = fileOf(all);
      for (const [place, byte] of changes) file[place % file.length] = byte;
      let found = [];
      try {
        found = [...parseDonors(file, [1]).teams.get(1)];
      } catch (error) {
        expect(error.message).toMatch(/^Folding@home’s file/);
      }
      for (const [key, { points, units }] of found)
        expect([
          key.includes("\0"),
          key.isWellFormed(),
          Number.isSafeInteger(points),
          units < 2 ** 31,
        ]).toEqual([false, true, true, true]);
    }),
    options,
  );
});

test("a name in another encoding stays apart from its UTF-8 twin", () => {
  const file = Buffer.concat([
    Buffer.from(`${HEAD}René\t1\t1\t1\n`),
    Buffer.from("René\t2\t1\t1\r\n", "latin1"),
  ]);
  expect([...parseDonors(file, [1]).teams.get(1).keys()]).toEqual(["René", "René\uFFFD"]);
});

test.each([
  ["<!DOCTYPE html>\n<html>", "web page"],
  [`<html>${"x".repeat(5000)}`, "web page"],
  [HEAD, "is empty"],
  [HEAD.replace("score\twu", "wu\tscore"), "other columns"],
  [`${HEAD}${"no numbers here\n".repeat(100)}`, "cannot be read"],
])("what is not the file is refused: %#", (text, message) => {
  expect(() => parseDonors(Buffer.from(text), [1])).toThrow(message);
});

test("old files have other headings and American times", () => {
  const old = "Sun Aug  2 14:29:05 PDT 2009\nname\tnewcredit\tsum(total)\tteam\nAnn\t5\t1\t1\n";
  expect(parseDonors(Buffer.from(old), [1]).at).toEqual(new Date("2009-08-02T21:29:05Z"));
  expect(parseStamp("Sun Aug 02 14:29:05 XYZ 2009")).toBeUndefined();
});

test("a team is kept up to the limit, and dropped past it without harm to the others", () => {
  const parser = new DonorFileParser("members", [1, 2]);
  parser.push(
    Buffer.from(
      HEAD + Array.from({ length: MOST_NAMES }, (_, index) => `n${index}\t1\t1\t1\n`).join(""),
    ),
  );
  expect(parser.teams.get(1).size).toBeGreaterThanOrEqual(200_000);
  parser.push(Buffer.from("one more\t1\t1\t1\nAnn\t1\t1\t2\n"));
  expect([parser.teams.get(1), parser.teams.get(2).size]).toEqual([null, 1]);
});

test("a much shorter reply is believed only when three different ones agree", () => {
  let size = { rows: 1000 };
  const verdicts = [
    [990, 1],
    [400, 2],
    [400, 2],
    [400, 2],
    [700, 3],
    [701, 4],
    [700, 5],
  ].map(([count, at]) => {
    const judged = judgeSize(size, count, at);
    size = judged.size;
    return judged.isWhole;
  });
  expect(verdicts).toEqual([true, false, false, false, false, false, true]);
});

import { readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { parseDonors } from "../support/donor-file";

const read = (name) => readFileSync(path.join(process.env.SAMPLES, "donor-file", name));
const found = ({ teams }) => [...teams.values()].flatMap((rows) => [...rows]);
const DONORS_TEAMS = [0, 24, 93, 31403, 31457, 34479, 49078];

test("the recorded donor file gives its ten donors, in pieces of any size", () => {
  for (const size of [1, 2, 7, 64, Infinity]) {
    const parser = parseDonors(read("daily_user_summary.txt"), DONORS_TEAMS, { size });
    const donors = found(parser);
    expect([parser.at, parser.records, donors.length]).toEqual([
      new Date("2026-08-02T21:29:05Z"),
      10,
      10,
    ]);
    expect(donors.map(([name]) => name.replace(/[^\t\n]+/g, "x"))).toEqual([
      "x",
      "x\tx",
      "x\nx",
      "\tx",
      "x\n",
      "x",
      "x",
      "x",
      "x\n",
      "\nx",
    ]);
    expect(donors.map(([, { points }]) => points)).toEqual([
      3850901836542, 186, 180, 1760, 17, 226150637550, 1760, 186, 186, 11473,
    ]);
  }
});

test("cut at any byte, it gives a refusal or some of the same donors", () => {
  const file = read("daily_user_summary.txt");
  const whole = found(parseDonors(file, DONORS_TEAMS));
  let accepted = 0;
  for (let length = 0; length < file.length; length += 1) {
    let donors;
    try {
      donors = found(parseDonors(file.subarray(0, length), DONORS_TEAMS));
    } catch (error) {
      expect(error.message).toMatch(/is empty|was cut off/);
      continue;
    }
    expect(whole).toEqual(expect.arrayContaining(donors));
    accepted += 1;
  }
  // After each row but the last, and once more where a name starts with a line end.
  expect(accepted).toBe(10);
});

test("the recorded team file gives its six teams", () => {
  const teams = found(
    parseDonors(read("daily_team_summary.txt"), [0, 182116, 151775, 2614, 87792, 68207], {
      of: "teams",
      size: 5,
    }),
  );
  expect(teams.map(([, { points }]) => points)).toEqual([
    8213749748944, 251359529740, 3448577, 1476019, 15553, 15553,
  ]);
  expect(teams.map(([, { name }]) => name.replace(/[^\t\n]+/g, "x"))).toEqual([
    "x",
    "x",
    "x\n",
    "x\nx",
    "\tx",
    "x",
  ]);
});

import { expect, test } from "vitest";
import { typedTeam } from "@/lib/rigs/client-config";

test("a team number is read as people write it, and a missing one is never team 0", () => {
  expect(["223518", "223,518", " #223 518", "0"].map(typedTeam)).toEqual([
    223518, 223518, 223518, 0,
  ]);
  expect(["", "ours"].map(typedTeam)).toEqual(["TEAM_NUMBER", "TEAM_NUMBER"]);
});

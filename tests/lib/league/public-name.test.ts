import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { updateParticipant } from "@/lib/league/participants/edit";
import { publicName } from "@/lib/league/participants/public-name";
import { findParticipant } from "@/lib/league/participants/roster";
import { listRequests } from "@/lib/league/requests/store";
import { prepareSite } from "@/lib/site/prepare";
import { saveSiteSettings } from "@/lib/site/settings/save";
import { recentPlacings } from "@/lib/standings/results/placings";
import { apiClient } from "@/tests/support/api";
import { ADMIN, MIGRATIONS } from "@/tests/support/league";
import { runSql } from "@/tests/support/postgres";
import { newLeague } from "@/tests/support/vitest";

const NAMES = {
  "ann@example.org": "ann",
  "Ann.B+fah@mail.example.co.uk": "Ann.B+fah",
  "анна@почта.рф": "анна",
  "ann@example.org_ALL_1abc": "ann",
  "ann@b.org@c.org": "ann",
  "F@H": "F@H",
  "Folding@Home.Eve": "Folding@Home.Eve",
  "F@H_v8.4": "F@H_v8.4",
  "@ann.example": "@ann.example",
  "Folding@home.org fan": "Folding@home.org fan",
};

test.each(Object.entries(NAMES))("%s is shown as %s", (name, shown) =>
  expect(publicName(name)).toBe(shown),
);

test("addresses that format 2 stored as display names are cut, in results too", async () => {
  const league = await newLeague({ migrate: false, now: "2031-04-03T06:00:00Z" });
  const { app } = league;
  const dump = gunzipSync(readFileSync("tests/fixtures/format-2/database.sql.gz")).toString();
  await runSql(league.env.DATABASE_URL, dump.replace(/\bAnn\b/g, "ann@example.org"));
  for (const name of Object.keys(NAMES))
    await league.rows(`insert into participants (display_name) values ('${name}')`);
  await prepareSite(app, MIGRATIONS);

  const stored = await league.rows("select display_name from participants order by id");
  expect(stored.map((row) => row.display_name).slice(-Object.keys(NAMES).length)).toEqual(
    Object.values(NAMES),
  );
  expect(await findParticipant(app.db, 1)).toMatchObject({
    displayName: "ann",
    foldingName: "ann@example.org",
  });
  expect(await recentPlacings(app.db, "participant", 1)).toMatchObject([{ name: "ann" }]);
  expect(await listRequests(app.db)).toMatchObject([
    { before: { displayName: "ann" }, after: { displayName: "ann" } },
  ]);
  for (const path of ["/results", "/results/2031-03", "/results/2031-03/participants"]) {
    const text = await (await apiClient(app).send("GET", path)).text();
    expect(text).toContain("The score of ann was adjusted");
    expect(text).not.toContain("@");
  }
});

test("a passkey or an address inside a link or display name is not stored", async () => {
  const league = await newLeague();
  const donor = { ...league.donor(), passkey: "ab12".repeat(8), foldingName: "bob+f@example.org" };
  const next = { ...donor, passkey: "cd34".repeat(8) };
  for (const each of [donor, next]) league.upstream.set(each, { points: 1000, units: 1 });
  await saveSiteSettings(league.app, ADMIN, { allowAnyFoldingName: true });
  const bob = await league.join({
    credentials: donor,
    displayName: "Bob (Bob+f@example.org) UK",
    profileLink: `https://example.org/${donor.passkey.toUpperCase()}`,
  });
  await updateParticipant(league.app, ADMIN, bob.id, {
    passkey: next.passkey,
    liveStatsLink: `https://example.org/?old=${donor.passkey}&new=${next.passkey}`,
  });
  expect(await findParticipant(league.app.db, bob.id)).toMatchObject({
    displayName: "Bob (bob+f) UK",
    profileLink: "https://example.org/PASSKEY",
    liveStatsLink: "https://example.org/?old=PASSKEY&new=PASSKEY",
  });
});

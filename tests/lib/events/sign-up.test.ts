import { expect, test } from "vitest";
import { removeEntrant } from "@/lib/events/entrants/edit";
import { findPublicEntrant } from "@/lib/events/entrants/find";
import { addEntrant, signUpSelf } from "@/lib/events/entrants/sign-up";
import { rankGroups } from "@/lib/events/standings";
import { PlayedEvent } from "@/tests/support/events";
import { ADMIN } from "@/tests/support/league";
import { newLeague } from "@/tests/support/vitest";

async function begin(fields) {
  const league = await newLeague();
  const event = await PlayedEvent.create(league, { entry: "sign-up", ...fields });
  event.donors("Ann", "Folder_Joe", "folder-joe", "Bo\n");
  const ask = (name, more) => signUpSelf(league.app, "a", event.id, { name, ...more });
  return { league, event, ask };
}

test("a name is found, questioned or left to wait for its first WU", async () => {
  const { event, ask } = await begin();
  expect(await ask("Ann")).toMatchObject({ verdict: "unread", mayKeep: true });
  await event.fileAt("11T00:10:00", { Folder_Joe: 1 });
  expect(await ask(" Ann ")).toMatchObject({ status: "found", name: "Ann" });

  const { asked, candidates } = await ask("FOLDER JOE");
  expect(candidates.map(({ name }) => name)).toEqual(["Folder_Joe", "folder-joe"]);
  expect(await ask("Other", { asked, intent: "as-typed" })).toMatchObject({ verdict: "missing" });
  expect(await ask(asked, { asked, intent: candidates[1].choice })).toMatchObject({
    status: "found",
    name: "folder-joe",
  });
  expect(await ask("Bo", { intent: (await ask("Bo")).candidates[0].choice })).toMatchObject({
    name: "Bo\n",
  });
  expect(await event.signUp("new@example.org")).toMatchObject({ status: "waiting", name: "new" });
  await expect(event.signUp("0123456789abcdef".repeat(2))).rejects.toThrow("passkey");

  await event.nextFile({ new: 50, Folder_Joe: 9 });
  expect(await event.scores()).toEqual({ new: 50, Ann: 0, "folder-joe": 0, "Bo\n": 0 });
});

test("a late sign-up loses nothing, and after the end only the organiser can add one", async () => {
  const { league, event } = await begin({ minDays: 2 });
  await event.fileAt("11T00:10:00");
  await event.nextFile({ Ann: 100, Folder_Joe: 7 });
  await event.fileAt("12T00:10:00");
  await event.nextFile({ Ann: 20 });
  const { entrantId } = await event.signUp("Ann");
  const ann = { name: "Ann", points: 120, units: 2, activeDays: 2, qualified: true };
  expect(await event.rows()).toMatchObject([ann]);

  await removeEntrant(league.app, ADMIN, entrantId);
  expect([await event.rows(), await findPublicEntrant(league.app.db, event.id, entrantId)]).toEqual(
    [[], undefined],
  );
  await event.signUp("Ann");
  await event.fileAt("14T00:10:00");
  await expect(event.signUp("Folder_Joe")).rejects.toThrow("sign-up is closed");
  await expect(removeEntrant(league.app, ADMIN, entrantId)).rejects.toThrow("only be disqualified");
  await addEntrant(league.app, ADMIN, event.id, { name: "Folder_Joe" });
  expect(await event.rows()).toMatchObject([ann, { points: 7 }]);
});

test("a second claim changes nothing until the organiser decides, and gives no contact away", async () => {
  const { event } = await begin({ groups: "East\nWest", grouping: "chosen" });
  await event.fileAt("10T22:00:00");
  await expect(event.signUp("Ann")).rejects.toThrow("Choose your group");
  const first = { group: "East", contact: "first" };
  const racers = await Promise.all([1, 2, 3].map(() => event.signUp("Ann", first)));
  expect(racers.map(({ status }) => status).sort()).toEqual(["claimed", "claimed", "found"]);
  expect(await event.signUp("Ann", { group: "East" })).toMatchObject({ status: "again" });
  expect(await event.inbox()).toEqual([]);

  for (const contact of ["b", "b", "c", "d", "e"])
    expect(await event.signUp("Ann", { group: "West", contact })).toMatchObject({
      status: "claimed",
    });
  expect(await event.inbox()).toHaveLength(3);
  await event.decide("claim", "keep-first");
  expect((await event.entered("Ann")).entrant).toMatchObject({ group: 0, contact: "first" });
  await event.decide("claim", "use-second");
  expect((await event.entered("Ann")).entrant).toMatchObject({ group: 1, contact: "c" });
  expect(rankGroups(await event.load()).map(({ entrants }) => entrants)).toEqual([0, 1]);
});

test("one address gets 30 tries an hour", async () => {
  const { league, event, ask } = await begin();
  for (let tries = 0; tries < 30; tries += 1) await ask("Nobody");
  await expect(ask("Ann")).rejects.toThrow("Too many");
  expect(await event.signUp("Ann")).toMatchObject({ status: "waiting" });
  league.advance(61);
  expect(await ask("Nobody")).toMatchObject({ verdict: "unread" });
});

test("groups are dealt to balance recent output, and a latecomer moves nobody", async () => {
  const { event } = await begin({ groups: "East\nWest" });
  const output = { a: 800, b: 700, c: 600, d: 500, e: 150, f: 150 };
  event.donors(...Object.keys(output));
  await event.fileAt("10T22:10:00");
  for (const name of Object.keys(output)) await event.signUp(name);
  await event.nextFile(output);
  await event.nextFile(output);
  await event.nextFile(output);
  expect(rankGroups(await event.load())).toMatchObject([
    { entrants: 3, points: 1450 },
    { entrants: 3, points: 1450 },
  ]);
  const before = await event.rows();
  await event.signUp("Ann");
  expect(await event.rows()).toMatchObject([...before, { name: "Ann", group: expect.any(Number) }]);
});

import { expect, test } from "vitest";
import {
  changePassword,
  createAccount,
  findAccountByName,
  listAccounts,
} from "@/lib/access/accounts";
import { createCategory, deleteCategory } from "@/lib/league/categories/edit";
import { listCategories } from "@/lib/league/categories/queries";
import { updateHardware } from "@/lib/league/hardware/edit";
import { planLarsImport } from "@/lib/league/hardware/lars-plan";
import { updateParticipant } from "@/lib/league/participants/edit";
import { createTeam, updateTeam } from "@/lib/league/teams/edit";
import { findEditableTeam, findTeamByName } from "@/lib/league/teams/queries";
import { changedFields, loadValueWords, searchAudit } from "@/lib/platform/audit";
import { actionWords } from "@/lib/platform/audit-words";
import { ADMIN } from "@/tests/support/league";
import { newLeague } from "@/tests/support/vitest";

/** What an edit form sends that was opened on `was`. */
const form = (was, typed) => ({
  ...Object.fromEntries(
    Object.entries(was).flatMap(([name, value]) => [
      [name, `${value}`],
      [`was.${name}`, `${value}`],
    ]),
  ),
  ...typed,
});
const conflictsOf = (promise) =>
  promise.then(
    () => "saved",
    (error) => error.details.conflicts,
  );

test("an edit keeps what others changed meanwhile, and asks where both changed a field", async () => {
  const league = await newLeague();
  const { app } = league;
  const ann = await league.join({ name: "Ann" });
  const card = await league.hardware({ name: "New card" });
  const opened = { displayName: "Ann", hardwareId: ann.hardware.id, captain: "" };
  const save = (typed) => updateParticipant(app, ADMIN, ann.id, form(opened, typed));

  await updateParticipant(app, ADMIN, ann.id, { hardwareId: card.id, captain: true });
  expect(await save({ displayName: "Anna" })).toMatchObject({
    displayName: "Anna",
    hardware: { id: card.id },
    captain: true,
  });
  expect(await conflictsOf(save({ displayName: "Anna" }))).toBe("saved");
  expect(await conflictsOf(save({ displayName: "Annie" }))).toEqual({
    displayName: { stored: "Anna" },
  });
  // A choice made against an older value does not overrule a newer one.
  expect(
    await conflictsOf(save({ displayName: "Annie", "keep.displayName": "mine:Anne" })),
  ).toEqual({ displayName: { stored: "Anna" } });
  expect(await save({ displayName: "Annie", "keep.displayName": "theirs" })).toMatchObject({
    displayName: "Anna",
  });
  expect(await save({ displayName: "Annie", "keep.displayName": "mine:Anna" })).toMatchObject({
    displayName: "Annie",
  });

  expect(await save({ "keep.displayName": "mine:Annie" })).toMatchObject({ displayName: "Ann" });

  const [theirs, mine] = ["a", "b"].map((letter) => league.donor("Ann", letter.repeat(32)).passkey);
  const { identityId } = await updateParticipant(app, ADMIN, ann.id, { passkey: theirs });
  const was = { "was.passkey": `${ann.identityId}` };
  expect(await save({ ...was, passkey: "" })).toMatchObject({ identityId });
  expect(await conflictsOf(save({ ...was, passkey: mine }))).toEqual({
    passkey: { stored: `${identityId}`, name: "the passkey now stored for Ann" },
  });
  expect(await save({ ...was, passkey: mine, "keep.passkey": "theirs" })).toMatchObject({
    identityId,
  });

  // Both pass the check that comes before the lock.
  const { name, displayName, make, type, multiplier, averagePpd } = card;
  const edit = (typed) =>
    updateHardware(
      app,
      ADMIN,
      card.id,
      form({ name, displayName, make, type, multiplier, averagePpd }, typed),
    );
  const race = await Promise.all(["2", "3"].map((multiplier) => conflictsOf(edit({ multiplier }))));
  expect(race.filter((outcome) => outcome === "saved")).toHaveLength(1);
  expect(await edit({ averagePpd: "2,5M" })).toMatchObject({
    averagePpd: 2_500_000,
    multiplier: race[0] === "saved" ? 2 : 3,
  });

  await createAccount(app, ADMIN, { name: "Bo", password: "first password", role: "admin" });
  const [{ id, passwordVersion }] = await listAccounts(app);
  const setPassword = (typed) =>
    changePassword(app, ADMIN, id, form({ password: passwordVersion }, typed));
  expect(await setPassword({ password: "second password" })).toBe(true);
  const { passwordHash } = await findAccountByName(app.db, "bo");
  expect(await conflictsOf(setPassword({ password: "third password" }))).toHaveProperty("password");
  expect(await setPassword({ password: "third password", "keep.password": "theirs" })).toBe(false);
  expect(await findAccountByName(app.db, "bo")).toMatchObject({ passwordHash });

  const [event] = await searchAudit(app.db, "hardware changed average 2,500,000", null);
  expect(actionWords(event.action)).toBe("Hardware changed");
  expect(changedFields(event, await loadValueWords(app.db))).toEqual([
    { field: "Average PPD", before: "1,000,000", after: "2,500,000" },
  ]);
});

test("namesakes from an earlier release stay usable; looks, keys and moves need no typing", async () => {
  const league = await newLeague();
  const { app } = league;
  const red = await createTeam(app, ADMIN, { name: "Red Otters", colour: "red", emblem: "paw" });
  await expect(league.team("red \u200b otters")).rejects.toMatchObject({ code: "DUPLICATE" });
  const twin = await league.team();
  await league.rows(
    `update teams set name = 'red  otters', name_key = 'red  otters' where id = ${twin.id}`,
  );
  expect(await findTeamByName(app.db, "RED  OTTERS")).toMatchObject({ id: twin.id });
  expect(
    await updateTeam(app, ADMIN, twin.id, { name: "red  otters", description: "Twin" }),
  ).toMatchObject({ description: "Twin" });
  await expect(updateTeam(app, ADMIN, twin.id, { name: "red otters" })).rejects.toMatchObject({
    code: "DUPLICATE",
  });
  await updateTeam(app, ADMIN, twin.id, { name: "Blue" });

  // As the folding-stats API sends it.
  expect(await updateTeam(app, ADMIN, red.id, { name: "Red Otters" })).toEqual({
    id: red.id,
    name: "Red Otters",
    description: null,
    forumLink: null,
  });
  await updateTeam(app, ADMIN, red.id, { name: "Red Otters", emblem: "" });
  expect(await findEditableTeam(app.db, red.id)).toMatchObject({ colour: "red", emblem: null });

  const card = await league.hardware({ name: "RX 1", source: "lars" });
  const stored = [card, { ...card, id: 99, name: "RX  1" }];
  const { add, change, remove } = planLarsImport(
    [{ ...card, averagePpd: 5, handicap: 2 }],
    stored,
    new Set(),
  );
  expect([add, remove, change.map(({ after }) => `${after.name} ×${after.multiplier}`)]).toEqual([
    [],
    [],
    ["RX 1 ×2", "RX  1 ×2"],
  ]);

  for (const name of ["Ältere Karten", "Altere-Karten!", "1080 club", "Процессоры"])
    await createCategory(app, ADMIN, { name, slots: "1" });
  const ann = await league.join({ team: red, categoryKey: "CATEGORY" });
  expect(await searchAudit(app.db, "participant added процессоры", null)).toHaveLength(1);
  await league.earnAndPoll(ann, 700);
  await updateParticipant(app, ADMIN, ann.id, { teamId: twin.id, categoryKey: "WILDCARD" });
  await deleteCategory(app, ADMIN, "CATEGORY");
  await createCategory(app, ADMIN, { name: "显卡", slots: "1" });
  expect((await listCategories(app.db)).slice(3).map(({ key }) => key)).toEqual([
    "ALTERE_KARTEN",
    "ALTERE_KARTEN_2",
    "CATEGORY_1080_CLUB",
    "CATEGORY_2",
  ]);
  expect((await league.standings()).teams[0].retired).toMatchObject([{ movedTo: "Blue" }]);
});

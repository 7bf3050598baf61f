import { describe, expect, test } from "vitest";
import { createCategory, deleteCategory, updateCategory } from "@/lib/league/categories/edit";
import { deleteHardware, updateHardware } from "@/lib/league/hardware/edit";
import { listHardware, listMultiplierChanges } from "@/lib/league/hardware/queries";
import { revealPasskeys } from "@/lib/league/participants/credentials";
import { updateParticipant } from "@/lib/league/participants/edit";
import { replaceParticipant, retireParticipant } from "@/lib/league/participants/retire";
import { listRoster } from "@/lib/league/participants/roster";
import { swapParticipants } from "@/lib/league/participants/swap";
import { createTeam, deleteTeam } from "@/lib/league/teams/edit";
import { searchAudit } from "@/lib/platform/audit";
import { loadSettings } from "@/lib/platform/settings/site";
import { runNow } from "@/lib/site/scheduler/direct";
import { saveSiteSettings } from "@/lib/site/settings/save";
import { larsRow } from "@/lib/sources/fake-upstream";
import { ADMIN } from "@/tests/support/league";
import { failureOf, newLeague } from "@/tests/support/vitest";

describe("participants", () => {
  test("each broken rule is refused beside its field", async () => {
    const league = await newLeague();
    const ann = await league.join({ name: "Ann" });
    const idle = league.donor();
    league.upstream.set(idle, { points: 5, units: 0 });
    const cases = [
      [{ displayName: "  " }, "displayName", "required"],
      [{ displayName: "x".repeat(101) }, "displayName", "at most 100"],
      [{ displayName: ann.passkey }, "displayName", "looks like a passkey"],
      [{ passkey: "abc" }, "passkey", "exactly 32"],
      [{ profileLink: "javascript:x" }, "profileLink", "http"],
      [{ name: "[Club]_Ann" }, "foldingName", "Allow any Folding name"],
      [
        { foldingName: "ANN", passkey: ann.passkey.toUpperCase() },
        "passkey",
        "Ann already competes",
      ],
      [{ foldingName: "nobody" }, "foldingName", "does not know"],
      [{ credentials: idle }, "passkey", "no finished WU"],
      [{ categoryKey: "AMD_GPU" }, "hardwareId", "takes AMD GPUs"],
      [{ team: ann.team }, "categoryKey", "no free Wildcard slot: it has Ann"],
      [{ teamId: 999 }, "teamId", "does not exist"],
    ];
    for (const [input, field, message] of cases)
      expect((await failureOf(league.join(input))).details.fields[field]).toContain(message);
    await saveSiteSettings(league.app, ADMIN, { allowAnyFoldingName: true });
    await league.join({ name: "[Club]_Ann" });
    expect(await listRoster(league.app.db)).toHaveLength(2);
  });

  test("twenty simultaneous attempts on one free slot admit one", async () => {
    const league = await newLeague();
    const slot = { team: await league.team(), hardware: await league.hardware() };
    const outcomes = await Promise.allSettled(Array.from({ length: 20 }, () => league.join(slot)));
    expect(outcomes.filter(({ reason }) => reason?.message.includes("no free"))).toHaveLength(19);
    expect(await listRoster(league.app.db)).toHaveLength(1);
  });

  test("a new captain replaces the old, and a blank passkey keeps the stored one", async () => {
    const league = await newLeague();
    const ann = await league.join({ captain: true });
    const bo = await league.join({ team: ann.team, categoryKey: "NVIDIA_GPU" });
    await updateParticipant(league.app, ADMIN, bo.id, { captain: true, passkey: " " });
    expect((await listRoster(league.app.db)).map(({ captain }) => captain)).toEqual([false, true]);
    expect([...(await revealPasskeys(league.app, [ann.id, bo.id])).values()].sort()).toEqual(
      [ann.passkey, bo.passkey].sort(),
    );
  });

  test("two swap between full teams, each leaving their score", async () => {
    const league = await newLeague();
    const [ann, bo] = [await league.join({ captain: true }), await league.join({ captain: true })];
    league.earn(ann, 9);
    await swapParticipants(league.app, ADMIN, ann.id, bo.id);
    expect(
      (await listRoster(league.app.db)).map(({ team, captain }) => [team.id, captain]),
    ).toEqual([
      [bo.team.id, false],
      [ann.team.id, false],
    ]);
    expect((await league.standings()).teams[0]).toMatchObject({
      id: ann.team.id,
      retired: [{ score: { points: 9 } }],
    });
  });

  test("a replacement happens whole or not at all, and erases the old passkey", async () => {
    const league = await newLeague();
    const ann = await league.join();
    const newcomer = { ...league.donor(), displayName: "New", hardwareId: ann.hardware.id };
    await expect(
      replaceParticipant(league.app, ADMIN, ann.id, { ...newcomer, foldingName: "unknown" }),
    ).rejects.toThrow("does not know");
    await replaceParticipant(league.app, ADMIN, ann.id, newcomer);
    expect(await listRoster(league.app.db)).toMatchObject([{ displayName: "New", team: ann.team }]);
    expect(
      await league.rows(
        `select sealed_passkey, digest from identities where participant_id = ${ann.id}`,
      ),
    ).toEqual([{ sealed_passkey: null, digest: null }]);
  });
});

describe("hardware and teams", () => {
  test("names are unique in any case and script, and free again after deletion", async () => {
    const league = await newLeague();
    const team = await league.team("Éclair");
    await league.hardware({ name: "Straße" });
    await expect(league.team(" éCLAIR ")).rejects.toMatchObject({ code: "DUPLICATE" });
    await expect(league.hardware({ name: "STRAße" })).rejects.toMatchObject({ code: "DUPLICATE" });
    await deleteTeam(league.app, ADMIN, team.id);
    expect((await league.team("Éclair")).id).not.toBe(team.id);
  });

  test("what is in use cannot be deleted or made unfit", async () => {
    const league = await newLeague();
    const { id, team, hardware } = await league.join({ name: "Ann", categoryKey: "NVIDIA_GPU" });
    await expect(deleteTeam(league.app, ADMIN, team.id)).rejects.toThrow("still has Ann");
    await expect(deleteHardware(league.app, ADMIN, hardware.id)).rejects.toThrow("in use by Ann");
    await expect(
      updateHardware(league.app, ADMIN, hardware.id, { ...hardware, make: "AMD" }),
    ).rejects.toThrow("category of Ann");
    await retireParticipant(league.app, ADMIN, id);
    await deleteHardware(league.app, ADMIN, hardware.id);
    expect(await listHardware(league.app.db)).toEqual([]);
  });

  test("a blank multiplier is worked out against the best of the same type", async () => {
    const league = await newLeague();
    await league.hardware({ averagePpd: 9_000_000 });
    await league.hardware({ type: "CPU", averagePpd: 300_000 });
    expect(
      (await league.hardware({ make: "AMD", averagePpd: 2_000_000, multiplier: "" })).multiplier,
    ).toBe(4.5);
    expect(
      (await league.hardware({ type: "CPU", averagePpd: 100_000, multiplier: "" })).multiplier,
    ).toBe(3);
  });

  test("a LARS import spares manual hardware, unlists what is in use, and keeps history", async () => {
    const league = await newLeague();
    const { app, upstream } = league;
    await league.hardware({ name: "Mine", multiplier: 7 });
    upstream.larsRows = [
      larsRow("Top", "Nvidia", 900),
      larsRow("mine", "AMD", 1),
      larsRow("Kept", "AMD", 300),
      larsRow("Gone", "Intel", 100),
      larsRow("Slow", "AMD", 200, { gpu_handicap: 4.444 }),
    ];
    await runNow(app, ADMIN, "lars");
    const [kept, slow] = (await listHardware(app.db)).filter(
      ({ name }) => name === "Kept" || name === "Slow",
    );
    await league.join({ hardware: kept });
    const ann = await league.join({ hardware: slow });
    league.earn(ann, 100);
    upstream.larsRows = [larsRow("Top", "Nvidia", 1000), larsRow("Slow", "AMD", 200)];
    expect((await runNow(app, ADMIN, "lars")).summary).toBe(
      "LARS lists 2 GPUs: 2 updated, 1 removed, 1 kept as unlisted.",
    );
    const after = await listHardware(app.db);
    expect(after.map(({ name, multiplier, unlisted }) => [name, multiplier, unlisted])).toEqual([
      ["Mine", 7, false],
      ["Kept", 3.33, true],
      ["Slow", 5, false],
      ["Top", 1, false],
    ]);
    expect(
      (await listMultiplierChanges(app.db, slow.id)).map(({ multiplier }) => multiplier),
    ).toEqual([5, 4.44]);
    await league.earnAndPoll(ann, 100);
    expect((await league.score(ann)).multiplied).toBe(944);

    for (const fault of [{ json: { folding_at_home_gpu_ppd_rank_list: [] } }, "html"]) {
      upstream.fault = () => fault;
      expect((await runNow(app, ADMIN, "lars")).status).toBe("failed");
    }
    expect(await listHardware(app.db)).toEqual(after);
  });
});

test("a CPU category needs no code, and a change that would strand someone names them", async () => {
  const league = await newLeague();
  const category = { key: "cpu", name: "CPU", type: "CPU", slots: 2 };
  await createCategory(league.app, ADMIN, category);
  const hardware = await league.hardware({ type: "CPU", make: "INTEL" });
  const { team } = await league.join({ name: "Ann", categoryKey: "CPU", hardware });
  await league.join({ name: "Bo", categoryKey: "CPU", hardware, team });
  for (const change of [{ slots: 1 }, { make: "AMD" }])
    await expect(updateCategory(league.app, ADMIN, { ...category, ...change })).rejects.toThrow(
      "Ann and Bo",
    );
  await expect(deleteCategory(league.app, ADMIN, "CPU")).rejects.toThrow("Ann and Bo");
  expect((await league.standings()).categories.at(-1).members).toHaveLength(2);
});

test("a setting that the environment fixes cannot be changed", async () => {
  const league = await newLeague({ env: { TITLE: "Fixed" } });
  await saveSiteSettings(league.app, ADMIN, { title: "Mine", contactName: "Ann" });
  expect(await loadSettings(league.app)).toMatchObject({ title: "Fixed", contactName: "Ann" });
});

test("a write is audited with before and after; a refused one leaves nothing", async () => {
  const league = await newLeague();
  const ann = await league.join({ name: "Ann" });
  await updateParticipant(league.app, ADMIN, ann.id, { displayName: "100% Anna" });
  await expect(
    createTeam(league.app, { ...ADMIN, role: "read-only" }, { name: "Nope" }),
  ).rejects.toMatchObject({ code: "FORBIDDEN" });
  expect(await searchAudit(league.app.db, "100% ANNA", null)).toMatchObject([
    {
      actor: "organiser (admin)",
      action: "participant.update",
      before: { displayName: "Ann" },
      after: { displayName: "100% Anna" },
    },
  ]);
  expect(await searchAudit(league.app.db, "Nope", null)).toEqual([]);
});

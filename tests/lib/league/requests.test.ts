import { expect, test } from "vitest";
import { updateHardware } from "@/lib/league/hardware/edit";
import { updateParticipant } from "@/lib/league/participants/edit";
import { findParticipant, listRoster } from "@/lib/league/participants/roster";
import {
  approveForNextMonth,
  approveNow,
  rejectRequest,
  withdrawRequest,
} from "@/lib/league/requests/decide";
import { publicSummary } from "@/lib/league/requests/describe";
import { findRequest } from "@/lib/league/requests/store";
import { applyToJoin, requestChange } from "@/lib/league/requests/submit";
import { updateSettings } from "@/lib/platform/settings/site";
import { ADMIN, asParticipant } from "@/tests/support/league";
import { newLeague } from "@/tests/support/vitest";

async function withAnn(options) {
  const league = await newLeague(options);
  const ann = await league.join({ name: "Ann", categoryKey: "NVIDIA_GPU" });
  return {
    league,
    app: league.app,
    ann,
    ask: (input) => requestChange(league.app, asParticipant(ann), input, true),
  };
}

test("a request is validated when asked, and only an open one is a duplicate", async () => {
  const { league, app, ann, ask } = await withAnn();
  await expect(ask({ hardwareId: (await league.hardware({ make: "AMD" })).id })).rejects.toThrow(
    "does not fit",
  );
  await expect(ask({ passkey: "f".repeat(32) })).rejects.toThrow("does not know");
  await expect(ask({ foldingName: "Ann", passkey: "" })).rejects.toThrow("what you have already");
  const link = { liveStatsLink: "https://example.org/" };
  const id = await ask(link);
  await expect(ask(link)).rejects.toMatchObject({ code: "DUPLICATE" });
  await expect(withdrawRequest(app, asParticipant(await league.join()), id)).rejects.toMatchObject({
    code: "NOT_FOUND",
  });
  await withdrawRequest(app, asParticipant(ann), id);
  await rejectRequest(app, ADMIN, await ask(link), { reason: "No" });
  expect((await findRequest(app.db, await ask(link))).state).toBe("open");
});

test("two simultaneous approvals apply once, and change only what was asked", async () => {
  const { league, app, ann, ask } = await withAnn();
  const fresh = league.donor("Ann", "e".repeat(32));
  const id = await ask({ passkey: fresh.passkey, hardwareId: ann.hardware.id, liveStatsLink: "" });
  const hardware = await league.hardware();
  await updateParticipant(app, ADMIN, ann.id, {
    hardwareId: hardware.id,
    liveStatsLink: "https://example.org/",
  });
  const outcomes = await Promise.allSettled([
    approveNow(app, ADMIN, id),
    approveNow(league.newInstance(), ADMIN, id),
  ]);
  expect(outcomes.map(({ status }) => status).sort()).toEqual(["fulfilled", "rejected"]);
  expect(await league.rows("select id from identities")).toHaveLength(2);
  expect(await findParticipant(app.db, ann.id)).toMatchObject({
    hardware,
    liveStatsLink: "https://example.org/",
  });
  expect((await findRequest(app.db, id)).state).toBe("completed");
});

test("at the rollover one that no longer fits fails visibly, an outage delays, and neither blocks the rest", async () => {
  const { league, app, ann, ask } = await withAnn({ now: "2031-03-31T12:00:00Z" });
  const [doomed, card, fresh] = [
    await league.hardware({ name: "Doomed" }),
    await league.hardware(),
    league.donor(),
  ];
  const ids = [
    await ask({ hardwareId: doomed.id }),
    await ask(fresh),
    await ask({ hardwareId: card.id }),
  ];
  for (const id of ids) await approveForNextMonth(app, ADMIN, id);
  await updateHardware(app, ADMIN, doomed.id, { ...doomed, make: "AMD" });
  const states = () => Promise.all(ids.map(async (id) => (await findRequest(app.db, id)).state));

  await league.tickAt("2031-03-31T23:59:00Z");
  expect(await states()).toEqual(["deferred", "deferred", "deferred"]);
  league.upstream.fault = ({ passkey }) => (passkey === fresh.passkey ? "html" : undefined);
  await league.tickAt("2031-04-01T00:00:00Z");
  expect(await states()).toEqual(["failed", "deferred", "completed"]);
  expect((await findRequest(app.db, ids[0])).reason).toContain("Doomed does not fit");
  expect((await league.result("2031-03")).teams[0].members[0].hardware.id).toBe(ann.hardware.id);
  league.upstream.fault = () => undefined;
  await league.tickAt("2031-04-01T01:00:00Z");
  expect(await states()).toEqual(["failed", "completed", "completed"]);
});

test("applications hide their text until approved, compete for the slot, and can be closed", async () => {
  const { league, app, ann } = await withAnn();
  const apply = (displayName) =>
    applyToJoin(app, "client", {
      ...league.donor(),
      displayName,
      teamId: ann.team.id,
      categoryKey: "WILDCARD",
      hardwareId: ann.hardware.id,
      captain: "on",
    });
  const [first, second] = [await apply("Buy spam"), await apply("Second")];
  expect(publicSummary(await findRequest(app.db, first)).who).toBe("A newcomer");
  await approveNow(app, ADMIN, second);
  await expect(approveNow(app, ADMIN, first)).rejects.toThrow("no free Wildcard slot");
  expect((await listRoster(app.db)).at(-1)).toMatchObject({
    displayName: "Second",
    captain: false,
  });
  expect(
    await league.rows("select id from requests where sealed_passkey_after is not null"),
  ).toEqual([]);

  for (let attempt = 3; attempt <= 10; attempt += 1)
    await expect(apply("Late")).rejects.toMatchObject({ code: "INVALID" });
  await expect(apply("Late")).rejects.toMatchObject({ code: "RATE_LIMITED" });
  await updateSettings(app, ADMIN, { applicationsOpen: false });
  await expect(apply("Late")).rejects.toThrow("closed");
});

test("approved between months, a change is applied when the next one opens", async () => {
  const { league, app, ask } = await withAnn({ now: "2031-04-01T09:00:00Z" });
  const id = await ask({ liveStatsLink: "https://example.org/" });
  await approveForNextMonth(app, ADMIN, id);
  await league.tickAt("2031-04-03T00:00:00Z");
  expect((await findRequest(app.db, id)).state).toBe("completed");
});

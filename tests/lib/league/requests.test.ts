import { expect, test } from "vitest";
import { actorOf, signInParticipant } from "@/lib/access/sign-in";
import { updateHardware } from "@/lib/league/hardware/edit";
import { updateParticipant } from "@/lib/league/participants/edit";
import { findParticipant, listRoster } from "@/lib/league/participants/roster";
import { checkNewcomer, readApplicantNotes } from "@/lib/league/requests/applicants";
import { requestDisplayName, requestToLeave, requestTransfer } from "@/lib/league/requests/ask";
import {
  approveForNextMonth,
  approveNow,
  rejectRequest,
  withdrawApplication,
  withdrawRequest,
} from "@/lib/league/requests/decide";
import { publicSummary } from "@/lib/league/requests/describe";
import { listQueue, suggestApproval } from "@/lib/league/requests/queue";
import { findRequest, listRequests } from "@/lib/league/requests/store";
import { applyToJoin, requestChange } from "@/lib/league/requests/submit";
import { listChanges } from "@/lib/legacy/api/list-changes";
import { countUndecided, listInbox, takeInboxAction } from "@/lib/review/inbox";
import { saveSiteSettings } from "@/lib/site/settings/save";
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

test("a stale form asks only for what was changed in it, and shows a real conflict", async () => {
  const { league, app, ann, ask } = await withAnn();
  const [newer, wanted] = [await league.hardware({ name: "Newer" }), await league.hardware()];
  await updateParticipant(app, ADMIN, ann.id, { hardwareId: newer.id });
  const stale = { hardwareId: `${ann.hardware.id}`, "was.hardwareId": `${ann.hardware.id}` };
  const id = await ask({ ...stale, liveStatsLink: "example.org", "was.liveStatsLink": "" });
  expect((await findRequest(app.db, id)).fields).toEqual(["liveStatsLink"]);
  await expect(ask({ ...stale, hardwareId: `${wanted.id}` })).rejects.toMatchObject({
    details: { conflicts: { hardwareId: { name: "Newer" } } },
  });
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

test("rivals, the waiting list and a misfit that stays open, as applicants and the organiser see them", async () => {
  const { league, app, ann } = await withAnn();
  const [bo, cy, di] = ["bo", "cy", "di"].map((name) => league.donor(name));
  const apply = (who, more) =>
    applyToJoin(app, "client", {
      ...who,
      displayName: who.foldingName,
      teamId: ann.team.id,
      categoryKey: "WILDCARD",
      hardwareId: ann.hardware.id,
      captain: "on",
      ...more,
    });
  const standing = async () =>
    (await listQueue(app.db)).map(({ request, rivals, waitingPlace }) => [
      request.id,
      rivals.length,
      waitingPlace,
    ]);
  expect(await checkNewcomer(app, "client", bo)).toMatchObject({ units: 100 });
  await expect(checkNewcomer(app, "client", ann)).rejects.toThrow("already competes");
  expect(await signInParticipant(app, "client", bo)).toBeUndefined();

  const notes = {
    contact: "bo@private.example",
    message: `Private, and ${bo.passkey.toUpperCase()}`,
  };
  const [first, second, third] = [await apply(bo, notes), await apply(cy), await apply(di)];
  await expect(apply(bo)).rejects.toThrow("already waiting");
  expect(await standing()).toEqual([first, second, third].map((id) => [id, 2, undefined]));
  expect(publicSummary(await findRequest(app.db, first)).who).toBe("A newcomer");
  const session = await signInParticipant(app, "client", bo);
  expect(await actorOf(app, session)).toMatchObject({ role: "applicant", requestId: first });
  expect(await signInParticipant(app, "client", { ...bo, passkey: cy.passkey })).toBeUndefined();

  await approveNow(app, ADMIN, second);
  expect((await listRoster(app.db)).at(-1)).toMatchObject({ displayName: "cy", captain: false });
  for (const action of ["approve", "approve-next-month"])
    await expect(takeInboxAction(app, ADMIN, `request-${first}`, action, {})).rejects.toThrow(
      "no free Wildcard slot",
    );
  expect(await standing()).toEqual([
    [first, 1, 1],
    [third, 1, 2],
  ]);
  expect(await countUndecided(app.db, league.now)).toBe(0);
  expect((await readApplicantNotes(app.db, ADMIN, [first])).get(first)).toEqual({
    ...notes,
    message: "Private, and PASSKEY",
  });
  await expect(
    readApplicantNotes(app.db, await actorOf(app, session), [first]),
  ).rejects.toMatchObject({ code: "FORBIDDEN" });

  await rejectRequest(app, ADMIN, first, { reason: "Not yet" });
  expect(await standing()).toEqual([[third, 0, 1]]);
  const elsewhere = [
    await league.dump(["requests"]),
    league.logs,
    await listRequests(app.db),
    await listInbox(app),
  ];
  expect(JSON.stringify(elsewhere)).not.toMatch(/private/i);
  expect(await signInParticipant(app, "client", bo)).toBe(session);
  const again = await apply(bo);
  expect(await standing()).toEqual([
    [third, 1, 1],
    [again, 1, 2],
  ]);

  const blue = await league.team("Blue");
  expect(await countUndecided(app.db, league.now)).toBe(2);
  const suggested = async () => suggestApproval((await listQueue(app.db))[0]);
  expect(await suggested()).toMatchObject({ slots: { team: { id: blue.id } }, immediate: true });
  const holder = (await listRoster(app.db)).find(({ displayName }) => displayName === "cy");
  const leaving = await requestToLeave(app, asParticipant(holder), false);
  await approveForNextMonth(app, ADMIN, leaving);
  expect(await suggested()).toMatchObject({
    slots: { team: { id: ann.team.id } },
    immediate: false,
  });
  await withdrawRequest(app, asParticipant(holder), leaving);
  const approveIn = (categoryKey) =>
    takeInboxAction(app, ADMIN, `request-${again}`, "approve", { teamId: blue.id, categoryKey });
  await expect(approveIn("AMD_GPU")).rejects.toThrow("does not fit");
  expect((await findRequest(app.db, again)).after.team.id).toBe(ann.team.id);
  await approveIn("NVIDIA_GPU");
  const { participantId } = await actorOf(app, session);
  expect(await findParticipant(app.db, participantId)).toMatchObject({
    team: { name: "Blue" },
    categoryKey: "NVIDIA_GPU",
  });
  await updateParticipant(app, ADMIN, participantId, league.donor("bo", "b".repeat(32)));
  expect((await actorOf(app, session)).role).toBe("visitor");

  await withdrawApplication(app, await actorOf(app, await signInParticipant(app, "client", di)));
  expect(
    await league.rows("select id from requests where sealed_passkey_after is not null"),
  ).toEqual([]);
  for (let attempt = 6; attempt <= 10; attempt += 1)
    await expect(apply(di, { categoryKey: "AMD_GPU" })).rejects.toMatchObject({ code: "INVALID" });
  await expect(apply(di)).rejects.toMatchObject({ code: "RATE_LIMITED" });
  await saveSiteSettings(app, ADMIN, { applicationsOpen: false });
  await expect(apply(di)).rejects.toThrow("closed");

  await league.tickAt("2031-05-09T11:00:00Z");
  expect(await signInParticipant(app, "client", di)).toBeDefined();
  await league.tickAt("2031-05-10T00:00:00Z");
  expect(await signInParticipant(app, "client", di)).toBeUndefined();
  expect(JSON.stringify(await league.dump())).not.toMatch(/private/i);
});

test("an old request cannot undo a newer change, but follows an older request", async () => {
  const { league, app, ann, ask } = await withAnn();
  const link = (name) => ({ liveStatsLink: name && `https://example.org/${name}` });
  const now = () => findParticipant(app.db, ann.id);
  const [a, b, c] = [await ask(link("a")), await ask(link("b")), await ask(link("c"))];
  await approveNow(app, ADMIN, b);
  await approveNow(app, ADMIN, c);
  await approveNow(app, ADMIN, await ask(link("")));
  await expect(approveNow(app, ADMIN, a)).rejects.toThrow("Live stats link changed after");
  expect((await now()).liveStatsLink).toBeNull();

  const card = await league.hardware();
  const stale = [
    await ask({ hardwareId: (await league.hardware()).id }),
    await ask(league.donor("Ann", "a".repeat(32))),
    await requestDisplayName(app, asParticipant(ann), { displayName: "Unapproved" }),
  ];
  expect(publicSummary(await findRequest(app.db, stale[2]))).toEqual({
    who: "Ann",
    what: "New display name",
  });
  await updateParticipant(app, ADMIN, ann.id, {
    ...league.donor("Ann", "b".repeat(32)),
    hardwareId: card.id,
    displayName: "Annie",
  });
  const before = await now();
  for (const id of stale) await expect(approveNow(app, ADMIN, id)).rejects.toThrow("would undo");
  expect(await now()).toEqual(before);

  await approveNow(
    app,
    ADMIN,
    await requestDisplayName(app, asParticipant(ann), { displayName: "Anna" }),
  );
  expect((await now()).displayName).toBe("Anna");
  const blue = await league.team("Blue");
  await league.earnAndPoll({ foldingName: "Ann", passkey: "b".repeat(32) }, 70);
  await approveNow(
    app,
    ADMIN,
    await requestTransfer(
      app,
      asParticipant(ann),
      { teamId: blue.id, categoryKey: "WILDCARD" },
      true,
    ),
  );
  expect((await league.standings()).teams.map(({ score }) => score.points)).toEqual([70, 0]);
  expect((await listChanges(app, "public")).map(({ id }) => id)).toEqual([1, 2, 3, 4, 5, 6]);
  const leaving = await requestToLeave(app, asParticipant(ann), true);
  expect(publicSummary(await findRequest(app.db, leaving)).who).toBe("A participant");
  await expect(requestToLeave(app, asParticipant(ann), false)).rejects.toThrow("already asked");
  expect(await takeInboxAction(app, ADMIN, `request-${leaving}`, "approve", {})).toBe("Applied.");
  expect(await listRoster(app.db)).toEqual([]);
  expect(await league.rows("select kind from transfers order by id")).toEqual([
    { kind: "move" },
    { kind: "retirement" },
  ]);
});

test("a leaver, a mover and a newcomer hand slots on at the month's end, even when that is held up", async () => {
  const { league, app, ann } = await withAnn({ now: "2031-03-31T22:00:00Z" });
  const bo = await league.join({ name: "Bo" });
  const apply = (displayName, teamId, categoryKey) =>
    applyToJoin(app, "client", {
      ...league.donor(displayName),
      displayName,
      teamId,
      categoryKey,
      hardwareId: bo.hardware.id,
      when: "next",
    });
  const move = () =>
    requestTransfer(
      app,
      asParticipant(bo),
      { teamId: ann.team.id, categoryKey: "NVIDIA_GPU" },
      false,
    );
  const cy = await apply("Cy", bo.team.id, "WILDCARD");
  await expect(move()).rejects.toThrow("no free");
  await approveForNextMonth(app, ADMIN, await requestToLeave(app, asParticipant(ann), false));
  await approveForNextMonth(app, ADMIN, await move());
  await expect(approveNow(app, ADMIN, cy)).rejects.toThrow("Choose next month");
  await approveForNextMonth(app, ADMIN, cy);

  const [di, ed] = [
    await apply("Di", ann.team.id, "WILDCARD"),
    await apply("Ed", ann.team.id, "WILDCARD"),
  ];
  await approveForNextMonth(app, ADMIN, di);
  await expect(approveNow(app, ADMIN, ed)).rejects.toThrow("promised to Di");
  await league.join({ name: "Fay", team: ann.team });

  league.earn(ann, 100);
  league.earn(bo, 20);
  await league.tickAt("2031-03-31T23:55:00Z");
  league.upstream.fault = ({ passkey }) => (passkey === ann.passkey ? "html" : undefined);
  await league.tickAt("2031-04-01T00:00:00Z");
  expect((await findRequest(app.db, cy)).state).toBe("deferred");
  expect(await findRequest(app.db, di)).toMatchObject({
    state: "open",
    reason: expect.stringContaining("Fay"),
  });
  league.upstream.fault = () => undefined;
  await league.tickAt("2031-04-01T01:00:00Z");
  await approveForNextMonth(app, ADMIN, di, { teamId: bo.team.id, categoryKey: "NVIDIA_GPU" });
  await league.tickAt("2031-04-03T00:00:00Z");
  league.earn(bo, 5);
  await league.tickAt("2031-04-03T00:55:00Z");

  const lineUp = ({ teams }) =>
    Object.fromEntries(
      teams.map(({ id, members }) => [
        id,
        members
          .map(
            ({ displayName, score, retired }) =>
              `${displayName} ${score.points}${retired ? " left" : ""}`,
          )
          .sort(),
      ]),
    );
  expect(lineUp(await league.result("2031-03"))).toEqual({
    [ann.team.id]: ["Ann 100", "Fay 0"],
    [bo.team.id]: ["Bo 20"],
  });
  expect(lineUp(await league.standings())).toEqual({
    [ann.team.id]: ["Bo 5", "Fay 0"],
    [bo.team.id]: ["Cy 0", "Di 0"],
  });
});

test("approved between months, a change is applied when the next one opens", async () => {
  const { league, app, ask } = await withAnn({ now: "2031-04-01T09:00:00Z" });
  const id = await ask({ liveStatsLink: "https://example.org/" });
  await approveForNextMonth(app, ADMIN, id);
  await league.tickAt("2031-04-03T00:00:00Z");
  expect((await findRequest(app.db, id)).state).toBe("completed");
});

test("nobody can ask for another's display name, but they can respell their own", async () => {
  const league = await newLeague();
  const ann = asParticipant(await league.join({ name: "Ann" }));
  await league.join({ displayName: "Big Bob" });
  const ask = (displayName) => requestDisplayName(league.app, ann, { displayName });
  await expect(ask("big  bob")).rejects.toThrow("Someone has that name");
  expect(await ask("ANN")).toBe(1);
});

import { expect, test } from "vitest";
import { withdrawRequest } from "@/lib/league/requests/decide";
import { asParticipant } from "@/tests/support/league";
import { callLegacy, readLegacy } from "@/tests/support/legacy-calls";
import { newLeague } from "@/tests/support/vitest";

const env = {
  ADMIN_USER: "admin",
  ADMIN_PASSWORD: "admin-password",
  ALLOW_ANY_FOLDING_NAME: "true",
};

const requestOf = ({ hardware, team, role, ...user }) => ({
  ...user,
  hardwareId: hardware.id,
  teamId: team.id,
  userIsCaptain: role === "CAPTAIN",
});

function ask(league, user, wanted) {
  const body = {
    userId: user.id,
    existingPasskey: user.passkey,
    foldingUserName: user.foldingName,
    passkey: user.passkey,
    hardwareId: user.hardware.id,
    ...wanted,
  };
  return callLegacy(league, "POST", "/changes", body, {});
}

test("what the admin page of folding-stats sends is understood", async () => {
  const league = await newLeague({ env });
  const call = (...args) => callLegacy(league, ...args);
  const team = await call("POST", "/teams", {
    teamName: "Red &amp; Co",
    teamDescription: "&lt;b&gt; &quot;R&D&quot; &#039;",
    forumLink: "https:&#x2F;&#x2F;example.org/?a=1&amp;b=2&copy=3",
  });
  expect(team.body).toMatchObject({
    teamName: "Red & Co",
    teamDescription: `<b> "R&D" '`,
    forumLink: "https://example.org/?a=1&b=2&copy=3",
  });
  for (const name of ["Red & Co", "Red &amp; Co"]) {
    const query = `/teams/fields?teamName=${encodeURIComponent(name)}`;
    expect(await readLegacy(league, query)).toEqual(team.body);
  }
  const ann = await league.join({ name: "Ann" });
  const user = requestOf((await call("GET", `/users/${ann.id}/passkey`)).body);
  const put = (userIsCaptain) =>
    call("PUT", `/users/${ann.id}`, {
      ...user,
      displayName: "O&#39;Ann",
      teamId: String(user.teamId),
      userIsCaptain,
    });
  for (const [flag, role] of [
    ["true", "CAPTAIN"],
    ["false", "MEMBER"],
    ["TRUE", "CAPTAIN"],
  ])
    expect((await put(flag)).body).toMatchObject({ displayName: "O'Ann", role });
  expect(await put("perhaps")).toMatchObject({
    status: 400,
    text: expect.stringContaining("userIsCaptain"),
  });
  const change = await ask(league, ann, { liveStatsLink: "https://a.org/", immediate: "false" });
  expect(change.body.state).toBe("REQUESTED_NEXT_MONTH");
});

test("anyone sees that a change was asked for, but only approved text", async () => {
  const league = await newLeague({ env });
  const ann = await league.join({ name: "Ann", liveStatsLink: "https://example.org/old" });
  const { foldingName, passkey } = league.donor("Unseen");
  const other = await league.hardware();
  const unseen = { foldingUserName: foldingName, passkey, hardwareId: other.id };
  for (const index of [1, 2, 3])
    await ask(league, ann, { ...unseen, liveStatsLink: `https://example.org/unseen${index}` });
  await ask(league, ann, { liveStatsLink: "https://example.org/approved" });
  await ask(league, ann, { liveStatsLink: `https://example.org/?p=${ann.passkey.toUpperCase()}` });
  await withdrawRequest(league.app, asParticipant(ann), 2);
  for (const decision of ["3/reject", "4/approve/next", "5/approve/next"])
    await callLegacy(league, "PUT", `/changes/${decision}`);

  const current = await readLegacy(league, `/users/${ann.id}`);
  const withheld = { ...current, hardware: await readLegacy(league, `/hardware/${other.id}`) };
  expect((await readLegacy(league, "/changes")).map(({ newUser }) => newUser)).toEqual([
    withheld,
    withheld,
    withheld,
    { ...current, liveStatsLink: "https://example.org/approved" },
    { ...current, liveStatsLink: undefined },
  ]);
  expect((await callLegacy(league, "GET", "/changes/3")).body.newUser).toMatchObject({
    foldingUserName: "Unseen",
    liveStatsLink: "https://example.org/unseen3",
  });
});

test("an admin gets a whole e-mail name, and sending back the cut one changes nothing", async () => {
  const league = await newLeague({ env });
  const ann = await league.join({ name: "ann@example.org" });
  const path = `/users/${ann.id}`;
  const whole = (await callLegacy(league, "GET", `${path}/passkey`)).body;
  const cut = await readLegacy(league, path);
  expect([whole, cut]).toMatchObject([
    { foldingUserName: "ann@example.org", displayName: "ann" },
    { foldingUserName: "ann", displayName: "ann" },
  ]);
  for (const user of [whole, cut]) {
    const reply = await callLegacy(league, "PUT", path, {
      ...requestOf(user),
      passkey: ann.passkey,
    });
    expect(reply.body).toEqual({ ...cut, foldingUserName: "ann@example.org" });
  }
  const change = await ask(league, ann, { foldingUserName: "ann", liveStatsLink: "http://a.org" });
  expect(change.body.newUser.foldingUserName).toBe("ann@example.org");
});

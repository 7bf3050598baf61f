import { expect, test } from "vitest";
import { searchAudit } from "@/lib/platform/audit";
import { apiClient } from "@/tests/support/api";
import { fillLeague } from "@/tests/support/busy-league";
import { basic } from "@/tests/support/server";
import { newLeague } from "@/tests/support/vitest";

async function setUp() {
  const league = await newLeague();
  const people = await fillLeague(league);
  const client = apiClient(league.app);
  const headers = basic("keeper", "keeper-password");
  const call = (method, path, body) =>
    client.call(method, path, { headers, body: body && JSON.stringify(body) });
  return {
    league,
    client,
    call,
    items: async (query = "") => (await call("GET", `/inbox${query}`)).body.items,
    ...people,
  };
}

test("a hold is listed, explained, previewed, decided with a reason and undone", async () => {
  const { league, client, call, items, bo } = await setUp();
  const [hold] = await items();
  expect(hold).toMatchObject({
    kind: "hold",
    participantId: bo.id,
    actions: ["discard", "accept"],
    summary: expect.stringContaining("700,000,000"),
  });
  expect((await client.get(`/participants/${bo.id}/score`)).notScored).toEqual([
    { reason: "held", points: 700_000_000, units: 1, month: null },
  ]);

  const before = await league.dump(["rate_limits"]);
  expect((await call("GET", `/inbox/${hold.id}/accept`)).body.effects).toMatchObject([
    {
      month: "2031-04",
      teams: [
        { name: "Blue", rankBefore: 2, rankAfter: 1 },
        { name: "Red", rankAfter: 2 },
      ],
    },
  ]);
  expect(await league.dump(["rate_limits"])).toEqual(before);

  expect(
    (await call("POST", `/inbox/${hold.id}/accept`, { reason: "A real backlog" })).status,
  ).toBe(200);
  expect((await league.score(bo)).points).toBe(700_000_000);
  expect(await searchAudit(league.app.db, "real backlog", null)).toMatchObject([
    { actor: "keeper (admin)" },
  ]);
  expect((await call("POST", `/inbox/${hold.id}/discard`)).body.code).toBe("CONFLICT");
  expect(await items("?state=decided")).toMatchObject([{ id: hold.id, actions: ["undo"] }]);
  await call("POST", `/inbox/${hold.id}/undo`);
  expect([
    (await league.score(bo)).points,
    (await items())[0],
    await items("?state=decided"),
  ]).toEqual([0, hold, []]);
});

test("requests and flags are there too, and a wrong action is named", async () => {
  const { league, call, items, ann } = await setUp();
  league.upstream.fault = ({ passkey }) => (passkey === ann.passkey ? "html" : undefined);
  await league.poll();
  const [hold, request, flag] = await items();
  expect([request.kind, flag.kind, flag.actions]).toEqual(["request", "failing", []]);
  for (const [path, status, error] of [
    [`${hold.id}/reanchor`, 400, "discard and accept"],
    [`${hold.id}/undo`, 409, "no decision"],
    [`${request.id}/reject`, 400, "Reason is required"],
    [`${request.id}/constructor`, 400, "The choices here"],
    [`${flag.id}/dismiss`, 400, "no actions"],
    ["question-99/accept", 404, "does not exist"],
    ["question-99999999999/accept", 404, "does not exist"],
  ])
    expect(await call("POST", `/inbox/${path}`), path).toMatchObject({
      status,
      body: { error: expect.stringContaining(error) },
    });
  expect((await call("POST", `/inbox/${request.id}/approve`)).body).toEqual({
    summary: "Applied.",
  });
});

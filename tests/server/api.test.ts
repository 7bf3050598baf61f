import { afterAll, beforeAll, expect, test } from "vitest";
import { ROUTES } from "@/lib/api/routes";
import { publicResponse } from "@/lib/site/web/public-responses";
import { fillEvents } from "../support/busy-events";
import { fillLeague } from "../support/busy-league";
import { documentedReply } from "../support/contract";
import { League } from "../support/league";
import { basic, startServer } from "../support/server";

const PLANTED = "Plantedpasskey".padEnd(32, "z");
let league, server, document, planted;

beforeAll(async () => {
  league = await League.create();
  planted = await league.join({ credentials: league.donor("planted", PLANTED) });
  await fillLeague(league);
  await fillEvents(league);
  server = await startServer(league);
  document = await server.json("/api/v1/openapi.json");
});
afterAll(() => league.close());

const call = async (method, path, init) =>
  documentedReply(document, method, path, await server.get(`/api/v1${path}`, { method, ...init }));
const example = (path) => path.replace("{month}", "2031-03").replace(/\{\w+\}/g, planted.id);

test("each API has its own document", async () => {
  expect(document.servers).toEqual([{ url: "/api/v1" }]);
  expect((await server.json("/api/openapi.json")).servers).toEqual([{ url: "/folding" }]);
});

test("every write is an admin's, and every admin route refuses others and is never cached", async () => {
  const guarded = ROUTES.filter(({ method, access }) => access === "admin" || method !== "GET");
  expect(guarded.length).toBeGreaterThan(0);
  for (const { method, path } of guarded) {
    // A write may share its address with a public list, and only a GET is ever kept.
    expect(publicResponse(method, `/api/v1${example(path)}`), path).toBeUndefined();
    for (const [headers, code] of [
      [{}, "UNAUTHENTICATED"],
      [basic("viewer", "viewer-password"), "FORBIDDEN"],
    ])
      expect(await call(method, example(path), { headers }), path).toMatchObject({
        headers: { "cache-control": "no-store" },
        body: { code },
      });
  }
});

test("a planted passkey shows in no reply", async () => {
  league.upstream.fault = ({ passkey }) => ({ json: { error: passkey } });
  league.advance(60);
  let seen = "";
  for (const { method, path, access } of ROUTES) {
    const { status, text } = await call(method, example(path), { headers: basic() });
    if (access === "public") expect(status, path).toBe(200);
    seen += text;
  }
  league.upstream.fault = undefined;
  expect(seen).toContain('"planted"');
  // Not even the part that /folding leaves unmasked.
  expect(seen + server.output).not.toContain(PLANTED.slice(0, 8));
});

test("a public read is cached until the next write", async () => {
  expect((await call("POST", "/jobs/run", { headers: basic() })).status).toBe(200);
  const path = `/participants/${planted.id}/score`;
  const before = await call("GET", path);
  const again = () => call("GET", path, { headers: { "if-none-match": before.headers.etag } });
  expect(await again()).toMatchObject({ status: 304, headers: { "x-cache": "hit" } });
  await league.adjust(planted, { points: 5 });
  expect((await again()).body.score.points).toBe(before.body.score.points + 5);
});

test.each([
  ["GET", "", undefined, 404, "NOT_FOUND"],
  ["GET", "/%zz", undefined, 400, "INVALID"],
  ["GET", "/participants/%E0%A4%A", undefined, 400, "INVALID"],
  ["POST", "/jobs/%ff", undefined, 400, "INVALID"],
  ["GET", "/participants/%00", undefined, 400, "INVALID"],
  ["GET", "/standings?month=%zz", undefined, 400, "INVALID"],
  ["PUT", "/standings", undefined, 405, "METHOD_NOT_ALLOWED"],
  ["POST", "/jobs/run", 300_000, 413, "TOO_LARGE"],
])("%s /api/v1%s is refused in JSON", async (method, path, size, status, code) => {
  const response = await server.get(`/api/v1${path}`, { method, body: size && " ".repeat(size) });
  expect([response.status, response.headers.get("access-control-allow-origin")]).toEqual([
    status,
    "*",
  ]);
  expect(await response.json()).toEqual({ error: expect.any(String), code });
});

import { expect, test } from "vitest";
import { z } from "zod";
import { createAccount } from "@/lib/access/accounts";
import { route } from "@/lib/api/route";
import { ROUTES } from "@/lib/api/routes";
import { requiredText } from "@/lib/core/fields";
import { parameterNames } from "@/lib/core/router";
import { closeApp } from "@/lib/platform/app";
import { apiClient } from "../../support/api";
import { ADMIN } from "../../support/league";
import { basic } from "../../support/server";
import { newLeague } from "../../support/vitest";

const echo = route({
  method: "POST",
  path: "/echo/{id}",
  summary: "Echo",
  access: "admin",
  params: { id: z.string() },
  body: z.object({ reason: requiredText("It", 20).optional() }).prefault({}),
  reply: z.object({ id: z.string(), reason: z.string().optional() }),
  async handle({ params, body }) {
    if (params.id === "fault") throw new Error("An inner detail");
    return { ...params, ...body, unlisted: true };
  },
});

async function setUp() {
  const league = await newLeague();
  await createAccount(league.app, ADMIN, {
    name: "admin",
    password: "admin-password",
    role: "admin",
  });
  const api = apiClient(league.app, [...ROUTES, echo]);
  const post = (path, body, headers) =>
    api.call("POST", path, { body, headers: { ...basic(), ...headers } });
  return { league, api, post };
}

test("every route has a schema for each parameter of its path, and the document is served", async () => {
  for (const { path, params = {} } of ROUTES)
    expect(Object.keys(params)).toEqual(parameterNames(path));
  const api = apiClient((await newLeague()).app);
  const document = await api.get("/openapi.json");
  expect(document).toEqual(api.document);
  expect(document.paths["/results"].get.parameters[0]).toMatchObject({
    name: "limit",
    required: false,
    schema: { type: "integer", minimum: 1, maximum: 1000, default: 100 },
  });
});

test("paths, methods and ETags follow HTTP", async () => {
  const api = apiClient((await newLeague()).app);
  for (const path of ["", "/", "/nothing", "/openapiXjson", "/%zz"]) {
    const response = await api.send("GET", path);
    expect([response.status, (await response.json()).code], path).toEqual([404, "NOT_FOUND"]);
  }
  const wrong = await api.send("DELETE", "/standings");
  expect([wrong.status, wrong.headers.get("allow"), (await wrong.json()).code]).toEqual([
    405,
    "GET, HEAD, OPTIONS",
    "METHOD_NOT_ALLOWED",
  ]);
  const preflight = await api.send("OPTIONS", "/jobs/run");
  expect([preflight.status, preflight.headers.get("access-control-allow-origin")]).toEqual([
    204,
    "*",
  ]);
  expect(preflight.headers.has("access-control-allow-credentials")).toBe(false);

  const { etag } = (await api.call("GET", "/standings/")).headers;
  const head = await api.send("HEAD", "/standings");
  expect([head.status, head.headers.get("etag"), await head.text()]).toEqual([200, etag, ""]);
  expect((await api.call("GET", "/standings", { headers: { "if-none-match": etag } })).status).toBe(
    304,
  );
});

test("POST /jobs/run has done what was due when it answers", async () => {
  const { league, post } = await setUp();
  const person = await league.join();
  league.earn(person, 700);
  league.advance(60);
  const { status, headers, body } = await post("/jobs/run");
  expect(body.jobs).toContainEqual(expect.objectContaining({ kind: "poll", status: "done" }));
  expect([status, headers["cache-control"], headers.etag]).toEqual([200, "no-store", undefined]);
  expect((await league.score(person)).points).toBe(700);
});

test("wrong credentials are challenged, and then limited", async () => {
  const { post } = await setUp();
  const guess = () => post("/jobs/run", undefined, basic("admin", "wrong"));
  for (let attempt = 0; attempt < 10; attempt++)
    expect(await guess()).toMatchObject({
      status: 401,
      headers: { "www-authenticate": expect.stringMatching(/^Basic /) },
    });
  expect(await guess()).toMatchObject({
    status: 429,
    headers: { "retry-after": "900" },
    body: { code: "RATE_LIMITED" },
  });
});

test("another site's form cannot use credentials that the browser remembers", async () => {
  const { post } = await setUp();
  const status = async (headers) => (await post("/echo/1", "{}", headers)).status;
  const origin = "https://other.example";
  expect(await status({ origin })).toBe(415);
  expect(await status({ "sec-fetch-site": "same-site" })).toBe(415);
  expect(await status({ origin, "content-type": "application/json" })).toBe(200);
  expect(await status({ origin: "http://localhost", "sec-fetch-site": "same-origin" })).toBe(200);
});

test("parameters and bodies are parsed, and a reply has only its listed fields", async () => {
  const { post } = await setUp();
  expect((await post("/echo/hold%3A1")).body).toEqual({ id: "hold:1" });
  expect((await post("/echo/1", '{"reason":" Why "}')).body).toEqual({ id: "1", reason: "Why" });
  for (const [path, body, status, error] of [
    ["/echo/a%00", undefined, 400, /^id: /],
    ["/echo/%ff", undefined, 400, /^id: /],
    ["/echo/1", "{", 400, /not JSON/],
    ["/echo/1", "null", 400, /^body: /],
    ["/echo/1", '{"reason":"\\u0000"}', 400, /^reason: /],
    ["/echo/1", " ".repeat(70_000), 413, /at most/],
  ])
    expect(await post(path, body)).toMatchObject({
      status,
      body: { error: expect.stringMatching(error) },
    });
});

test("an unexpected failure goes to the log and not to the caller, and no database is a 503", async () => {
  const { league, post } = await setUp();
  const { status, body, text } = await post("/echo/fault");
  expect([status, body.code]).toEqual([500, "INTERNAL"]);
  expect(text).not.toContain("inner detail");
  expect(
    league.logs.filter((line) => line.includes("An inner detail")).map((line) => JSON.parse(line)),
  ).toMatchObject([
    { requestId: /req_\w+/.exec(body.error)[0], method: "POST", path: "/api/v1/echo/fault" },
  ]);

  const cutOff = league.newInstance();
  await closeApp(cutOff);
  expect(await apiClient(cutOff).call("GET", "/standings")).toMatchObject({
    status: 503,
    body: { code: "UNAVAILABLE" },
  });
});

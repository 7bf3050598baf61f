import pLimit from "p-limit";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { Caller } from "../support/actions";
import { fillEvents } from "../support/busy-events";
import { fillLeague } from "../support/busy-league";
import { League } from "../support/league";
import { malformedRequests } from "../support/malformed";
import { startPlainNext } from "../support/plain-next";
import { rawGetter, sendRaw } from "../support/raw-http";
import { basic, startServer } from "../support/server";

const SEED = Number(process.env.MALFORMED_SEED ?? 13);
const ROUNDS = Number(process.env.MALFORMED_ROUNDS ?? 1);
const KEEPER = { name: "keeper", password: "keeper-password" };

describe.each([
  ["our server", startServer, 0],
  ["next start", startPlainNext, 1],
])("on %s", (_, start, half) => {
  let league, server;
  beforeAll(async () => {
    league = await League.create();
    await fillLeague(league);
    await fillEvents(league);
    server = await start(league);
  });
  afterAll(() => league.close());

  test.each(["https", "https, http", "HTTPS"])(
    "behind a proxy that says %s, a sign-in gets a secure cookie and its page",
    async (scheme) => {
      const headers = { "x-forwarded-proto": scheme };
      const admin = new Caller({ url: server.url, get: rawGetter(server.url, { headers }) });
      const reply = await admin.must("signInWithAccount", KEEPER);
      expect([...admin.cookies.keys()]).toContain("__Secure-authjs.session-token");
      expect(reply.text).toContain("/admin/audit");
      expect((await admin.open("/admin")).status).toBe(200);
    },
  );

  test("a CDN is offered what is public, and nothing else", async () => {
    const offer = async (path, headers) => {
      const reply = await server.get(path, { headers, redirect: "follow" });
      return [reply.headers.get("cache-control"), reply.headers.get("cdn-cache-control")].join(
        "; ",
      );
    };
    for (const path of ["/", "/teams/1/badge.svg", "/folding/users", "/api/v1/standings"])
      expect(await offer(path), path).toBe("public, max-age=0, s-maxage=45; max-age=45");
    for (const [path, headers] of [
      ["/me"],
      ["/teams/99"],
      ["/folding/teams/99"],
      ["/folding/users/all/passkey", basic(KEEPER.name, KEEPER.password)],
      ["/rules?_rsc", { rsc: "1" }],
      ["/rules", { "x-forwarded-host": "other.localhost" }],
    ])
      expect(await offer(path, headers), path).toMatch(/no-(store|cache).*; $/);
  });

  test("no header turns a shared reply into an empty one", async () => {
    const headers = { "x-middleware-prefetch": "1" };
    expect(await server.text("/rules", { headers })).toContain("Closing a month");
    expect(await server.text("/folding/teams", { headers })).toContain("teamName");
  });

  test.each(
    [
      [400, "GET", "/teams/%zz"],
      [404, "GET", "/500"],
      [404, "OPTIONS", "*"],
      [400, "TRACE", "/api/health"],
      [405, "POST", "/icon.svg"],
      [200, "GET", "/icon.svg", { range: "bytes=x", "if-match": '"x"' }],
      [200, "GET", "/me", { host: "[", "x-forwarded-host": "a b" }],
      [400, "GET", "/me?_rsc", { rsc: "1", "next-router-state-tree": "{" }],
      [400, "GET", "/me?_rsc", { rsc: "1", "next-router-prefetch": "2" }],
      [400, "POST", "/api/none", { "content-type": "multipart/form-data" }],
    ].map(([status, method, path, headers]) => ({ status, method, path, headers })),
  )("$method $path with $headers gives $status", async ({ status, ...request }) => {
    expect((await sendRaw(server.url, request)).response.statusCode).toBe(status);
  });

  test("a form from another site is refused, and does nothing", async () => {
    const elsewhere = new Caller({ url: "http://other.localhost", get: server.get });
    expect(await elsewhere.act("signInWithAccount", KEEPER)).toMatchObject({
      status: 403,
      text: expect.stringContaining("another site"),
    });
    expect(elsewhere.cookies.size).toBe(0);
  });

  test(
    "no malformed address, header or body gives a 500",
    { timeout: ROUNDS * 120_000 },
    async () => {
      const admin = new Caller(server);
      await admin.must("signInWithAccount", KEEPER);
      // Each server takes half of every route's requests.
      const requests = malformedRequests(SEED, ROUNDS).filter(
        (_, index) => (index + (index >> 2)) % 2 === half,
      );
      const failures = [];
      await pLimit(4).map(requests, async (request, index) => {
        const credentials = /^\/(folding|api\/v1)/.test(request.path)
          ? basic(KEEPER.name, KEEPER.password)
          : request.path.startsWith("/admin") && admin.headers;
        // A client of its own for each, or the rate limits would answer instead of the routes.
        const localAddress = `127.0.${1 + (index >> 7)}.${1 + (index % 128)}`;
        const { response } = await sendRaw(server.url, {
          ...request,
          headers: { ...credentials, ...request.headers },
          ...(process.platform === "linux" && { localAddress }),
          agent: false,
        });
        if (response.statusCode >= 500)
          failures.push(`${response.statusCode} ${JSON.stringify(request).slice(0, 400)}`);
      });
      expect(failures).toEqual([]);
    },
  );
});

import { describe, expect, test } from "vitest";
import { signedIn } from "../support/actions";
import { fillLeague } from "../support/busy-league";
import { startPlainNext } from "../support/plain-next";
import { startServer, until, visibleText } from "../support/server";
import { newLeague } from "../support/vitest";

const ID = /req_[0-9a-f]{16}/g;
const FORGED_ID = "req_0000000000000000";
const SECRETS = { "x-request-id": FORGED_ID, cookie: "other=Planted" };

async function setUp(start = startServer, env = {}) {
  const league = await newLeague();
  const people = await fillLeague(league);
  return { league, server: await start(league, env), ...people };
}

/** The one id in a reply, which must be on one line of the log. */
async function expectLogged(server, text, method, pathname, cause = /does not exist/) {
  const ids = [...new Set(text.match(ID))];
  expect(ids, pathname).toHaveLength(1);
  const lines = () =>
    server.output
      .split("\n")
      .slice(0, -1)
      .filter((line) => line.includes(ids[0]));
  await until(() => lines().length > 0);
  expect(lines().map((line) => JSON.parse(line))).toMatchObject([
    {
      level: "error",
      requestId: ids[0],
      method,
      path: pathname,
      err: expect.stringMatching(cause),
      stack: expect.arrayContaining([expect.stringMatching(/^at .+:\d+:\d+/)]),
    },
  ]);
  return ids[0];
}

describe.each([
  ["our server", startServer],
  ["next start", startPlainNext],
])("on %s", (_, start) => {
  test("each failed request has one log line without secrets, and its reply has the id", async () => {
    const { league, server, ann, rigToken } = await setUp(start);
    const admin = await signedIn(server, "signInWithAccount", {
      name: "keeper",
      password: "keeper-password",
    });
    await league.breakTable("participants");
    const ids = [];

    for (const pathname of [
      "/participants/1",
      "/participants/1",
      "/hardware",
      "/participants/1/badge.svg",
      "/export/teams.csv",
      "/folding/users",
    ]) {
      const reply = await server.get(`${pathname}?q=Planted`, {
        headers: SECRETS,
        redirect: "follow",
      });
      expect(reply.status, pathname).toBe(500);
      expect(reply.headers.get("cache-control"), pathname).toBe("no-store");
      expect(reply.headers.get("cdn-cache-control"), pathname).toBeNull();
      const text = await reply.text();
      if (pathname === "/folding/users") expect(Object.keys(JSON.parse(text))).toEqual(["error"]);
      ids.push(await expectLogged(server, text, "GET", pathname));
    }

    // A navigation fails with status 200, and must not be kept for that.
    for (let turn = 0; turn < 2; turn += 1) {
      const text = await server.text("/teams/1?_rsc", {
        headers: { rsc: "1" },
        redirect: "follow",
      });
      ids.push(await expectLogged(server, text, "GET", "/teams/1"));
    }
    for (const text of await Promise.all(Array.from({ length: 5 }, () => server.text("/"))))
      ids.push(await expectLogged(server, text, "GET", "/"));

    const page = await admin.open("/admin/participants?q=Planted");
    ids.push(await expectLogged(server, page.text, "GET", "/admin/participants"));
    const { error } = await admin.act("signInAsParticipant", {
      foldingName: "Planted",
      passkey: ann.passkey,
    });
    ids.push(await expectLogged(server, error, "POST", admin.actions.signInAsParticipant.page));

    await league.breakTable("rigs");
    const snapshot = await server.text("/api/rigs/snapshot", {
      method: "POST",
      headers: { authorization: `Bearer ${rigToken}` },
      body: "{}",
    });
    ids.push(await expectLogged(server, snapshot, "POST", "/api/rigs/snapshot"));

    const { output } = await server.stop();
    expect(new Set(ids).size).toBe(ids.length);
    expect(output.match(ID).toSorted()).toEqual(ids.toSorted());
    expect(output).not.toMatch(/Planted|params:|⨯/);
    for (const secret of [FORGED_ID, ann.passkey, rigToken, ...admin.cookies.values()])
      if (secret.length > 15) expect(output).not.toContain(secret);
  });
});

test("a public page shows the id without JavaScript", async () => {
  const { league, server } = await setUp();
  await league.breakTable("participants");
  const reply = await server.get("/");
  const id = await expectLogged(server, visibleText(await reply.text()), "GET", "/");
  expect(reply.headers.get("x-request-id")).toBe(id);
});

test("a failure of our own server is logged with the id that its notice shows", async () => {
  const { server } = await setUp();
  // The redirect names the address twice, which is more than the cache's client will read.
  const reply = await server.get(`/teams//1?month=${"Planted".repeat(1500)}`);
  expect(reply.status).toBe(503);
  await expectLogged(server, await reply.text(), "GET", "/teams//1", /overflow/i);
  expect(server.output).not.toContain("Planted");
});

test("a missing setting, which fails the root layout and leaves no app, is logged too", async () => {
  const { server } = await setUp(startPlainNext, { ENCRYPTION_KEY: "" });
  await expectLogged(server, await server.text("/rules"), "GET", "/rules", /ENCRYPTION_KEY/);
});

test("an error printed outside any request is logged safely, even just before the end", async () => {
  const script = `process.on("SIGUSR2", () => {
    console.error(new Error(process.env.QUOTED, { cause: new Error("Stray") }));
    console.log("Printed");
  })`;
  const server = await startServer(await newLeague({ now: new Date() }), {
    QUOTED: "params: Planted",
    NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(script)}`,
  });
  await server.text("/rules");
  process.kill(server.pid, "SIGUSR2");
  await until(() => server.output.includes("Printed"));
  const { output } = await server.stop();
  expect(output).toMatch(/"err":"Stray","stack":\["at /);
  expect(output).not.toContain("Planted");
});

test("a server whose log has lost its reader carries on", async () => {
  const script = `process.on("uncaughtExceptionMonitor", () => process.exit(9))`;
  const server = await startServer(await newLeague({ now: new Date() }), {
    LOG_LEVEL: "debug",
    NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(script)}`,
  });
  server.closeOutput();
  for (const path of ["/rules", "/hardware"]) expect((await server.get(path)).status).toBe(200);
  expect((await server.stop()).code).toBe(0);
});

import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { ROUTES as API_ROUTES } from "@/lib/api/routes";
import { ROUTES } from "@/lib/legacy/api/routes";
import { asAdmin, builtActions, Caller, signedIn } from "../support/actions";
import { CONTACTS, fillEvents } from "../support/busy-events";
import { fillLeague } from "../support/busy-league";
import { startReceiver } from "../support/http";
import { basic, startServer, until, visibleText } from "../support/server";
import { newLeague } from "../support/vitest";

// Whatever is not listed here must refuse everyone but an admin. Add to a list only on purpose.
const OPEN_ACTIONS = [
  "signInWithAccount",
  "signInAsParticipant",
  "setUpAdmin",
  "signOut",
  "apply",
  "checkPasskey",
  "withdrawMyApplication",
  "signUp",
];
const PARTICIPANT_ACTIONS = [
  "askForChange",
  "addRig",
  "withdraw",
  "showRig",
  "removeRig",
  "askForName",
  "askForTransfer",
  "askToLeave",
  "saveMyHook",
  "testMyHook",
  "removeMyHook",
];
const OPEN_API_WRITES = ["/changes", "/login/admin"];
const PUBLIC_PAGES =
  `/ /live /compare /results /results/2031/03 /results/2031/03/share /hardware /hardware/1 /rules /requests /join /join/setup /me /login /setup
  /standings /teams /search /championship /feed /feed.atom /participants/1/position.json /teams/1/race.json
  /events /events/1 /events/1/about /events/1/draw /events/1/join /events/1/news /events/1/share /events/1/standings.csv
  /events/1/entrants/1 /events/1/entrants/1/badge.svg /series/1 /series/1/entrants/1/position.json
  /announcements /logo/badge.svg /manifest.webmanifest /robots.txt /sitemap.xml
  /api-docs /teams/1 /participants/1 /teams/1/badge.svg /participants/1/badge.svg /export/participants.csv /preview.png /api/health /api/openapi.json`.split(
    /\s+/,
  );

/** What to put for each parameter of a route: something that exists in the filled league. */
const EXAMPLE_PARAMS = {
  "/export/[file]": { file: "participants.csv" },
  "/events/[id]/[file]": { file: "standings.csv" },
  "/admin/events/[id]/import": { id: "2" },
  default: { id: "1", entrant: "1", year: "2031", month: "03", file: "badge.svg" },
};

function exampleOf(pattern, name) {
  const example = EXAMPLE_PARAMS[pattern]?.[name] ?? EXAMPLE_PARAMS.default[name];
  if (!example) throw new Error(`EXAMPLE_PARAMS has no ${name} for ${pattern}.`);
  return example;
}

const examplePath = (pattern) =>
  pattern.replace(/\[(\w+)\]/g, (_, name) => exampleOf(pattern, name));

/** Each built page and route handler, as [file, pattern]. */
const builtFiles = () =>
  Object.entries(JSON.parse(readFileSync(".next/app-path-routes-manifest.json", "utf8")));

function builtRoutes() {
  return builtFiles()
    .filter(([, pattern]) => !/^\/(_|folding|api\/v1)/.test(pattern))
    .map(([, pattern]) => examplePath(pattern));
}

const IN_ADMIN_LAYOUT = '{"href":"/admin/audit","label":"Audit"}';

/** Asks for a page as the router does when it has all the layouts, so that none of them runs. */
async function pageAlone(caller, file, pattern) {
  const tree = file
    .split("/")
    .slice(0, -1)
    .reduceRight(
      (children, folder) => {
        const name = /^\[(\w+)\]$/.exec(folder)?.[1];
        return [name ? [name, exampleOf(pattern, name), "d", null] : folder, { children }];
      },
      ["__PAGE__", {}, null, "refetch"],
    );
  const { text } = await caller.open(examplePath(pattern), {
    headers: { rsc: "1", "next-router-state-tree": encodeURIComponent(JSON.stringify(tree)) },
    redirect: "follow",
  });
  return {
    layout: text.includes(IN_ADMIN_LAYOUT),
    redirect: /NEXT_REDIRECT;replace;\/login[;?]/.test(text),
    content: /\["\$","(h1|div|section|p)"[^[]*"className"/.test(text),
  };
}

async function setUp(env, { withEvents = false } = {}) {
  const league = await newLeague();
  const people = await fillLeague(league);
  const events = withEvents && (await fillEvents(league));
  const server = await startServer(league, env);
  await until(async () => (await league.rows("select from leases")).length === 0);
  return { league, server, ...people, ...events };
}

test("every action and route refuses a visitor, another participant and the read-only user", async () => {
  const { league, server, ann, bo } = await setUp({}, { withEvents: true });
  const callers = {
    visitor: new Caller(server),
    participant: await signedIn(server, "signInAsParticipant", {
      foldingName: bo.foldingName,
      passkey: bo.passkey,
    }),
    "read-only": await signedIn(server, "signInWithAccount", {
      name: "viewer",
      password: "viewer-password",
    }),
  };
  const before = await league.dump(["rate_limits"]);

  for (const [role, caller] of Object.entries(callers)) {
    for (const name of Object.keys(builtActions()).filter((name) => !OPEN_ACTIONS.includes(name))) {
      // These take no id and no field, so they can only be about the caller.
      if (role === "participant" && ["askToLeave", "removeMyHook"].includes(name)) continue;
      // Id 1 is Ann's request and rig. The other participant is let in, but reaches nothing of hers.
      const { error } = await caller.act(name, {
        id: "1",
        participantId: String(ann.id),
        intent: "public",
      });
      const expected =
        role === "participant" && PARTICIPANT_ACTIONS.includes(name)
          ? /does not exist|is required|what you have already|no webhook/
          : /not allowed/;

      expect(error, `${name} as ${role}`).toMatch(expected);
    }
    for (const route of builtRoutes().filter((route) => !PUBLIC_PAGES.includes(route))) {
      const mayRead =
        role === "read-only"
          ? route.startsWith("/admin") && route !== "/admin/backup/download"
          : role === "participant" && route === "/me/setup";
      const { status, text } = await caller.open(route);
      expect(status, `${route} as ${role}`).toBeOneOf(mayRead ? [200] : [307, 401, 405]);
      // A layout's check does not cover a page that is fetched by itself.
      const { text: payload } = await caller.open(`${route}?_rsc`, {
        headers: { rsc: "1" },
        redirect: "follow",
      });
      if (!mayRead) expect(text + payload, `${route} as ${role}`).not.toMatch(/keeper|Card \d/);
    }
    for (const route of builtRoutes()) {
      for (const method of ["POST", "PUT", "DELETE"]) {
        const { status } = await caller.open(route, { method, body: "{}" });
        if (route.startsWith("/api/")) expect(status, `${method} ${route}`).toBeOneOf([401, 405]);
      }
    }
    const credentials = {
      visitor: {},
      participant: basic(bo.foldingName, bo.passkey),
      "read-only": basic("viewer", "viewer-password"),
    }[role];
    for (const { method, path, secret } of ROUTES.filter(
      ({ method, path, secret }) => secret || (method !== "GET" && !OPEN_API_WRITES.includes(path)),
    )) {
      const { status } = await server.api(
        method,
        path.replace("{id}", "1"),
        secret ? undefined : {},
        { ...credentials, ...caller.headers },
      );
      expect(status, `${method} ${path} as ${role}`).toBeOneOf([401, 403, 429]);
    }
  }
  expect(await league.dump(["rate_limits"])).toEqual(before);
});

test("each admin page checks the caller itself, since a navigation skips the layout", async () => {
  const { server, bo } = await setUp({}, { withEvents: true });
  const admin = await asAdmin(server);
  const outsiders = {
    visitor: new Caller(server),
    participant: await signedIn(server, "signInAsParticipant", {
      foldingName: bo.foldingName,
      passkey: bo.passkey,
    }),
  };
  const pages = builtFiles().filter(
    ([file, pattern]) => file.endsWith("/page") && /^\/admin(\/|$)/.test(pattern),
  );
  expect(pages.length).toBeGreaterThanOrEqual(16);
  expect(
    (await admin.open("/admin?_rsc", { headers: { rsc: "1" }, redirect: "follow" })).text,
  ).toContain(IN_ADMIN_LAYOUT);

  for (const [file, pattern] of pages) {
    expect
      .soft(await pageAlone(admin, file, pattern), `${pattern} as admin (see EXAMPLE_PARAMS)`)
      .toEqual({ layout: false, redirect: false, content: true });
    for (const [role, caller] of Object.entries(outsiders))
      expect
        .soft(await pageAlone(caller, file, pattern), `${pattern} as ${role}`)
        .toEqual({ layout: false, redirect: true, content: false });
  }
});

test("a planted passkey turns up in no response, log, audit row or column", async () => {
  const { league, server, ann } = await setUp({ LOG_LEVEL: "trace" });
  const discord = await startReceiver();
  league.stops.push(discord.stop);
  const planted = (index) => `Planted${index}passkey`.padEnd(32, "z");
  const donor = (index) => league.donor(`planted${index}`, planted(index));
  const seen = [];
  const [admin, visitor] = [await asAdmin(server), new Caller(server)];
  const record = async (promise) => seen.push((await promise).text);
  const entry = async (index) => ({
    ...donor(index),
    displayName: `Person ${index}`,
    hardwareId: ann.hardware.id,
    teamId: (await league.team()).id,
    categoryKey: "WILDCARD",
  });

  await record(admin.must("saveDiscord", { adminWebhook: discord.url, request: "on" }));
  await record(admin.must("saveParticipant", await entry(1)));
  await record(admin.act("saveParticipant", await entry(1)));
  await record(admin.act("saveParticipant", { ...(await entry(2)), displayName: "" }));
  await record(admin.must("saveParticipant", { id: 4, ...donor(2) }));
  const me = await signedIn(server, "signInAsParticipant", donor(2));
  await record(visitor.act("signInAsParticipant", { foldingName: "wrong", passkey: planted(2) }));
  await record(me.must("askForChange", { ...donor(3), when: "now" }));
  await record(me.open("/me"));
  const application = await entry(4);
  await record(visitor.must("apply", { ...application, slot: `${application.teamId}:WILDCARD` }));
  await record(admin.must("runJob"));
  await until(() => discord.received.length > 0);
  await record(admin.open("/admin/inbox"));
  for (const id of [2, 3]) await record(admin.must("approve", { id, intent: "now" }));
  await record(admin.must("replace", { id: 5, ...(await entry(5)) }));

  donor(6);
  const preview = await admin.must("importRoster", {
    pasted: `Team,Folding name,Passkey,Category,Hardware\nNew,planted6,${planted(6)},Wildcard,${ann.hardware.name}`,
  });
  // The form hands the admin back what they pasted, and nothing else may.
  seen.push(preview.text.replace(/"pasted":"[^"]*"/, ""));
  await record(
    admin.must("importRoster", {
      intent: "import",
      rosterToken: /"sealed":"([^"]*)"/.exec(preview.text)[1],
    }),
  );
  await until(async () => (await league.rows("select from participants")).length === 7);
  league.upstream.fault = ({ passkey }) => ({ json: { error: passkey } });
  await server.api("POST", "/stats/manual/update");

  for (const route of builtRoutes())
    for (const caller of [visitor, admin])
      await record(caller.open(route.replace(/participants\/1/, "participants/4")));
  for (const { path } of ROUTES.filter(({ method, secret }) => method === "GET" && !secret)) {
    await record(
      visitor.open(
        `/folding${path
          .replace("{id}", "4")
          .replace("{year}", "2031")
          .replace(/\{\w+\}/g, "3")}`,
      ),
    );
  }
  const everything = {
    responses: seen,
    log: server.output,
    database: await league.dump(),
    discord: discord.received,
  };
  for (const [where, content] of Object.entries(everything))
    expect(/Planted\dpasskey/i.exec(JSON.stringify(content)), where).toBeNull();
  expect(JSON.stringify(everything.database)).toContain("planted3");
});

test("NUL is refused by name, and emoji, right-to-left text and markup stay text, in every field", async () => {
  const { league, server, ann, running } = await setUp({}, { withEvents: true });
  const [admin, me] = [
    await asAdmin(server),
    await signedIn(server, "signInAsParticipant", { foldingName: "Ann", passkey: ann.passkey }),
  ];
  const odd = "🧬 مرحبا <script>'\"; --";
  const link = "https://example.org/🧬<b>";
  await admin.must("saveSettings", { allowAnyFoldingName: "on", applicationsOpen: "on" });
  const person = {
    displayName: odd,
    profileLink: link,
    liveStatsLink: link,
    hardwareId: ann.hardware.id,
  };
  const forms = [
    [admin, "saveTeam", { name: odd, description: odd, forumLink: link }],
    [
      admin,
      "saveHardware",
      { name: odd, displayName: odd, make: "AMD", type: "GPU", averagePpd: "5", multiplier: "2" },
    ],
    [admin, "saveCategory", { key: "ODD", name: odd, slots: "1" }, { intent: "create" }],
    [
      admin,
      "saveParticipant",
      { ...person, ...league.donor(odd), teamId: "3", categoryKey: "ODD" },
    ],
    [
      admin,
      "adjust",
      {
        participantId: "4",
        month: "2031-04",
        mode: "add",
        points: "5",
        reason: odd,
        requestKey: odd,
      },
      { intent: "apply" },
    ],
    [admin, "reject", { id: "1", reason: odd }],
    [admin, "addAccount", { name: odd, role: "admin" }, { password: odd.repeat(2) }],
    [
      new Caller(server),
      "apply",
      { ...person, ...league.donor(`${odd}2`), slot: "3:WILDCARD", contact: odd, message: odd },
    ],
    [me, "askForChange", { ...league.donor(`${odd}3`), liveStatsLink: link }],
    [me, "askForName", { displayName: `${odd}4` }],
    [admin, "announce", { title: odd, text: odd }],
    [me, "addRig", { name: odd }],
    [admin, "saveEvent", { name: odd, description: odd }, { id: "1" }],
    [
      admin,
      "saveEvent",
      { groups: `${odd}\nWest`, tiers: `${odd}: 5`, zone: "UTC", endsAt: "2031-05-09T00:00" },
      { id: running.id },
    ],
    [
      new Caller(server),
      "signUp",
      { name: odd, contact: odd, group: odd },
      { id: running.id, intent: "as-typed" },
    ],
    [admin, "saveEntrant", { contact: odd }, { id: "1" }],
    [
      admin,
      "ruleOnEntrant",
      { points: "5", reason: odd, requestKey: odd },
      { id: "1", kind: "correction" },
    ],
    [admin, "cancelDraw", { reason: odd }, { id: "1" }],
    [
      admin,
      "saveSettings",
      { title: odd, contactName: odd, rulesText: odd, prizesText: odd, forumLink: link },
    ],
  ];
  for (const [caller, action, fields, more] of forms) {
    for (const field of Object.keys(fields)) {
      const { error } = await caller.act(action, {
        ...fields,
        ...more,
        [field]: `${fields[field]}\0`,
      });
      expect(error, `${action} ${field}`).toMatch(
        /control character|must be|Choose|exactly 32|does not exist|cannot be read/,
      );
    }
    await caller.must(action, { ...fields, ...more });
  }
  expect(
    (await new Caller(server).act("signInWithAccount", { name: "a\0", password: "\0" })).error,
  ).toContain("do not match");
  expect(
    (await new Caller(server).act("signInAsParticipant", { foldingName: "a\0", passkey: "\0" }))
      .error,
  ).toContain("No participant");

  const queries = [
    "q",
    "month",
    "day",
    "year",
    "page",
    "team",
    "revision",
    "hardware",
    "before",
    "sent",
  ].map((name) => `?${name}=%00%F0%9F%A7%AC`);
  for (const route of [
    ...builtRoutes(),
    "/participants/4",
    "/teams/3",
    "/teams/3/badge.svg",
    "/events/2",
    "/events/2/share",
    `/events/2/entrants/${(await running.entered(odd)).entrant.id}/badge.svg`,
    "/teams/3/badge.png",
    "/participants/4/preview.png",
    "/folding/teams/fields?teamName=%00",
  ]) {
    for (const query of [
      "",
      ...(route.startsWith("/admin") && route !== "/admin/audit" ? [] : queries),
    ]) {
      const { status, headers, text } = await admin.open(route + query);
      expect(status, route + query).toBeLessThan(500);
      // In JSON, CSV and the feed's CDATA, it is text as it stands.
      if (!/json|csv|atom/.test(headers.get("content-type")))
        expect(text, route).not.toContain("<script>'");
    }
  }
  expect(visibleText(await server.text("/participants/4"))).toContain(
    "Adjustment: 🧬 مرحبا &lt;script&gt;",
  );
  expect(server.output).not.toMatch(/"level":"error"|⨯/);
});

test("an entrant's contact is for the organiser's pages alone", async () => {
  const { league, server, running } = await setUp({ LOG_LEVEL: "trace" }, { withEvents: true });
  const discord = await startReceiver();
  league.stops.push(discord.stop);
  const [admin, visitor] = [await asAdmin(server), new Caller(server)];
  const { id } = (await running.entered("Dee")).entrant;
  await admin.must("saveDiscord", { adminWebhook: discord.url, request: "on" });
  const guess = { id: running.id, name: "Dee", group: "East", contact: "a guess" };
  const replies = [(await visitor.must("signUp", guess)).text];
  await admin.must("runJob");
  await until(() => JSON.stringify(discord.received).includes("Dee"));
  const [page, inbox] = [
    await admin.open(`/admin/events/2/entrants/${id}`),
    await admin.open("/admin/inbox"),
  ];
  expect(page.text).toContain(CONTACTS[0]);
  expect(inbox.text).toContain(CONTACTS[1]);

  for (const path of [
    ..."/about /join /news /share /standings.csv /feed.atom ?q=dee"
      .split(" ")
      .map((page) => `/events/2${page}`),
    ...["", "/position.json", "/badge.svg"].map((file) => `/events/2/entrants/${id}${file}`),
    ...API_ROUTES.filter(
      ({ access, path }) => access === "public" && /^\/(events|series)/.test(path),
    ).map(({ path }) =>
      `/api/v1${path}`
        .replace("events/{id}", "events/2")
        .replace("{entrantId}", id)
        .replace("{id}", "1"),
    ),
    "/",
    "/events",
    "/series/1",
  ]) {
    const { status, text } = await visitor.open(path);
    expect(status, path).toBe(200);
    replies.push(text);
  }
  await running.decide("claim", "use-second");
  await admin.must("saveEntrant", { id, contact: "new@private.example" });
  const { entrants, claims, ...tables } = await league.dump();
  for (const [where, content] of Object.entries({
    replies,
    tables,
    log: server.output,
    discord: discord.received,
  }))
    expect(JSON.stringify(content), where).not.toContain("private.example");
});

test("oversized bodies are refused at every entry point, announced or not", async () => {
  const { server, rigToken } = await setUp();
  const megabyte = "x".repeat(2 ** 20);
  const headers = { authorization: `Bearer ${rigToken}`, "content-type": "application/json" };
  for (const path of [
    "/",
    "/join",
    "/events/1/join",
    "/login",
    "/setup",
    "/me",
    "/folding/changes",
    "/folding/login/admin",
    "/api/rigs/snapshot",
    "/api/inngest",
    "/admin/roster",
    "/admin/events/1/import",
  ]) {
    const body = /inngest|roster|import/.test(path) ? megabyte.repeat(17) : megabyte;
    expect((await server.get(path, { method: "POST", headers, body })).status, path).toBe(413);
    const chunked = await server.get(path, {
      method: "POST",
      headers,
      body: new Blob([megabyte]).stream(),
      duplex: "half",
    });
    expect(chunked.status, `${path}, chunked`).toBe(/folding|rigs/.test(path) ? 413 : 411);
  }
  expect((await server.get("/api/health")).status).toBe(200);
});

test("pages carry security headers, and a known browser gets past a stranger's failed guesses", async () => {
  const { server } = await setUp();
  for (const path of ["/", "/login", "/teams/1/badge.svg"]) {
    expect(Object.fromEntries((await server.get(path)).headers)).toMatchObject({
      "content-security-policy": expect.stringContaining("default-src 'self'"),
      "x-content-type-options": "nosniff",
    });
  }
  const [known, stranger] = [await asAdmin(server), new Caller(server)];
  await known.must("signOut");
  expect((await known.open("/admin")).status).toBe(307);
  for (let guess = 0; guess < 10; guess += 1)
    await stranger.act("signInWithAccount", { name: "admin", password: "guess" });
  expect(
    (await stranger.act("signInWithAccount", { name: "admin", password: "admin-password" })).error,
  ).toContain("Too many attempts");
  await known.must("signInWithAccount", { name: "admin", password: "admin-password" });
  expect((await known.open("/admin")).status).toBe(200);
});

test("sign-out, a new password and an e-mail name leave nothing behind", async () => {
  const { league, server, ann, bo } = await setUp({ ALLOW_ANY_FOLDING_NAME: "true" });
  const copyOf = ({ cookies }) => Object.assign(new Caller(server), { cookies: new Map(cookies) });
  const keeper = { name: "keeper", password: "keeper-password" };
  const participant = { foldingName: bo.foldingName, passkey: bo.passkey };
  for (const [action, fields, page] of [
    ["signInWithAccount", keeper, "/admin"],
    ["signInAsParticipant", participant, "/me/setup"],
  ]) {
    const [caller, elsewhere] = [
      await signedIn(server, action, fields),
      await signedIn(server, action, fields),
    ];
    const earlier = copyOf(caller);
    await caller.must(action, fields);
    const copy = copyOf(caller);
    expect((await copy.open(page)).status).toBe(200);
    await caller.must("signOut");
    const replies = await Promise.all([earlier, copy, elsewhere].map((one) => one.open(page)));
    expect(replies.map(({ status }) => status)).toEqual([307, 307, 200]);
  }

  const [admin, former] = [
    await asAdmin(server),
    await signedIn(server, "signInWithAccount", keeper),
  ];
  const [{ id }] = await league.rows("select id from accounts where name = 'keeper'");
  const renewed = { ...keeper, password: "a newer password" };
  await admin.must("setPassword", { id, password: renewed.password });
  const owner = await signedIn(server, "signInWithAccount", renewed);
  for (let guess = 0; guess < 10; guess += 1) await former.act("signInWithAccount", keeper);
  expect((await new Caller(server).act("signInWithAccount", renewed)).error).toContain("Too many");
  await owner.must("signInWithAccount", renewed);

  const address = "ann@hidden.example";
  await admin.must("saveParticipant", {
    id: ann.id,
    ...league.donor(address),
    displayName: address,
  });
  const me = await signedIn(server, "signInAsParticipant", league.donor(address));
  await me.must("askForChange", { ...league.donor("new@hidden.example"), when: "now" });
  await league.earnAndPoll(league.donor(address), 1000);
  expect((await server.api("POST", "/results/manual/save")).status).toBe(200);
  const legacyPaths = ROUTES.filter(
    ({ method, access }) => method === "GET" && access === "public",
  );
  for (const path of [
    ...PUBLIC_PAGES,
    ...legacyPaths.map(({ path }) =>
      `/folding${path}`
        .replace("{year}", "2031")
        .replace("{month}", "4")
        .replace(/\{\w+\}/g, "1"),
    ),
    ...`/results/2031/04?revision=1 /results/2031/04/share /export/history.csv /compare?participants=1,2
    /api/v1/standings /api/v1/standings/participants /api/v1/results/2031-04 /api/v1/participants
    /api/v1/participants/1 /api/v1/participants/1/score`.split(/\s+/),
  ])
    expect(await server.text(path), path).not.toContain("hidden.example");
  expect(visibleText(await server.text("/participants/1"))).toContain("Folding name ann ");
  expect((await server.json("/api/v1/participants?search=hidden")).total).toBe(0);
  expect((await admin.open("/admin/participants/1")).text).toContain(address);
});

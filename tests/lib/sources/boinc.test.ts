import { once } from "node:events";
import { createServer } from "node:http";
import { gzipSync } from "node:zlib";
import { expect, onTestFinished, test } from "vitest";
import { createBoincClient } from "@/lib/sources/boinc/client";
import { projectUrl } from "@/lib/sources/boinc/web-rpc";
import { readRecords } from "@/lib/sources/boinc/xml";

const HEAD = '<?xml version="1.0" encoding="ISO-8859-1" ?>\n';
const WARNING =
  "<br />\n<b>Warning</b>: Undefined key in <b>/srv/inc/util.inc</b> on line <b>4</b><br />\n";
const user = (id, name, credit, more = "") =>
  `<user><id>${id}</id><total_credit>${credit}</total_credit><name>${name}</name>${more}</user>\n`;
const users = (...rows) => `${HEAD}<users>\n${rows.join("")}</users>`;
const team = (id, name) =>
  `<team><id>${id}</id><name>${name}</name><total_credit>${id}00.9</total_credit></team>`;
const error = (number) =>
  `${HEAD}<error><error_num>${number}</error_num><error_msg>In /srv</error_msg></error>`;

/** A project on loopback. A reply is a body, or a function that answers. */
async function startProject() {
  const project = { requests: [] };
  const server = createServer((request, response) => {
    project.requests.push(request);
    const { reply } = project;
    if (typeof reply === "function") reply(response, request);
    else response.end(reply);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  const url = `http://127.0.0.1:${server.address().port}/p/`;
  const client = createBoincClient(`${url}list.php`);
  const list = { kind: "boinc", url, of: "members", teams: [7] };
  const ask = (reply, other = {}, patience = {}) => {
    project.reply = reply;
    return client.read({ lists: [{ ...list, ...other }], now: new Date(), memo: {}, patience });
  };
  /** The rows as [key, name, credit], or the failure. */
  async function read(...given) {
    const { outcome } = await ask(...given);
    return outcome.ok
      ? [...outcome.value.rows[0]].map(([key, { name, points }]) => [key, name, points])
      : `${outcome.failure.kind}: ${outcome.failure.message}`;
  }
  return Object.assign(project, { url, client, list, ask, read });
}

test("one request reads a team, or whole teams, with our name and without a key", async () => {
  const { read, requests } = await startProject();
  expect(await read(users(user(1, "Ann", 5), user(2, "Ann", 0)))).toEqual([
    ["1", "Ann", 5],
    ["2", "Ann", 0],
  ]);
  const teams = `<teams>${team(3, "C")}${team(9, "Not asked for")}</teams>`;
  expect(await read(teams, { of: "teams", teams: [3, 4] })).toEqual([["3", "C", 300]]);
  expect(requests.map(({ url }) => url)).toEqual([
    "/p/team_email_list.php?teamid=7&xml=1",
    "/p/team_lookup.php?team_ids=3,4&format=xml",
  ]);
  for (const { headers } of requests) expect(headers["user-agent"]).toMatch(/^folding-league\/\d/);
});

test("an error or a page under HTTP 200 is no reading, and none of its text is passed on", async () => {
  const { read } = await startProject();
  const page =
    "malformed: The project sent a web page in place of its data: it may be down for maintenance.";
  const down = "unavailable: The project is down for maintenance.";
  for (const [reply, failure] of [
    [error(-136), "not-found: The project has no such team."],
    [error(-161), "not-found: The project has no such team."],
    [error(-138), "unavailable: The project cannot reach its database."],
    [error(-183), down],
    [error(-1), "unavailable: The project answered with an error."],
    [error("constructor"), "unavailable: The project answered with an error."],
    [users(user(1, "Ann", 5), error(-183)), down],
    [users(user(1, "Ann", 5, error(-183))), down],
    ["<!DOCTYPE html><html><body><h1>Down for maintenance</h1><p>Sorry<br></body></html>", page],
    ['<html><form action="login_action.php"><input name="passwd"></form></html>', page],
    [HEAD + WARNING, page],
    [`${HEAD}<teams></teams>`, page],
    ["", page],
  ])
    expect(await read(reply), reply).toBe(failure);
});

test("PHP's warnings are passed over, and spoil no more than the field that they are in", async () => {
  const { read } = await startProject();
  const debug = "<error><type>2</type><file>/srv/a.php</file><line>4</line></error>";
  const rows = [
    user(1, "Ann", 5, WARNING),
    WARNING + debug,
    user(2, `${WARNING}Bo`, 6),
    user(3, "Cy", `${WARNING}7`),
    user(4, "Di", 8, debug),
  ];
  expect(await read(WARNING + users(...rows) + WARNING)).toEqual([
    ["1", "Ann", 5],
    ["2", undefined, 6],
    ["4", "Di", 8],
  ]);
});

test("names survive bare ampersands, escapes and either encoding, and only “deleted” erases one", async () => {
  const { read } = await startProject();
  const sent = [
    ["R&D &copy=1 & co", "R&D &copy=1 & co"],
    ["&lt;b&gt; &amp;lt; &#039;&eacute;&quot;", `<b> &lt; 'é"`],
    ["Zoë 折叠", "Zoë 折叠"],
    ["a\0&#0;\u202E\n b", "a \uFFFD b"],
    ["deleted", ""],
    ["deleted_scenes", "deleted_scenes"],
    [" ", undefined],
  ];
  const country = "<country>Trinidad & Tobago</country>";
  const rows = await read(users(...sent.map(([name], id) => user(id, name, 1, country))));
  expect(rows.map(([, name]) => name)).toEqual(sent.map(([, name]) => name));
  expect(await read(Buffer.from(users(user(1, "Zoë", 1)), "latin1"))).toEqual([["1", "Zoë", 1]]);
});

test("credit is rounded down, and a figure that cannot be read leaves its member out", async () => {
  const { read } = await startProject();
  const figures = ["12187462.5141329", "1.2345678901e+10", "9.9E-5", " 7. "];
  const bad = ["", "NaN", "INF", "-5", "1,234", "0x10", "1e400"];
  const rows = await read(users(...[...figures, ...bad].map((text, id) => user(id, "A", text))));
  expect(rows.map(([, , credit]) => credit)).toEqual([12_187_462, 12_345_678_901, 0, 7]);
});

test("a reply may arrive in two pieces at any byte, and is refused if it ends at any", async () => {
  const bytes = Buffer.from(WARNING + users(user(1, "Zoë &amp; 折", 15.5), user(22, "B", "1e3")));
  async function parse(...chunks) {
    const taken = [];
    const wanted = { roots: ["users"], record: "user", fields: ["id", "name", "total_credit"] };
    await readRecords(chunks, { ...wanted, name: "It", take: (fields) => taken.push(fields) });
    return taken;
  }
  const whole = await parse(bytes);
  expect(whole.map(({ id }) => id)).toEqual(["1", "22"]);
  for (let at = 0; at < bytes.length; at += 1) {
    expect(await parse(bytes.subarray(0, at), bytes.subarray(at))).toEqual(whole);
    await expect(parse(bytes.subarray(0, at)), `${at}`).rejects.toMatchObject({
      kind: "malformed",
    });
  }
});

test("no entity that a reply declares is expanded or fetched", async () => {
  const { read, url, requests } = await startProject();
  const declared = `<!DOCTYPE users [<!ENTITY a "xx"><!ENTITY b "&a;&a;"><!ENTITY c SYSTEM "${url}more">]>`;
  expect(await read(declared + users(user(1, "&b;&c;", 5)))).toEqual([["1", "&b;&c;", 5]]);
  expect(requests).toHaveLength(1);
});

test("size, depth and time are limited", async () => {
  const { read } = await startProject();
  const zipped = (bytes) => (response) =>
    response.writeHead(200, { "content-encoding": "gzip" }).end(bytes);
  const padded = gzipSync(`<teams>${" ".repeat(3 * 2 ** 20)}</teams>`);
  expect(await read(zipped(padded), { of: "teams" })).toMatch(/sent over 2 MB/);
  const small = gzipSync(users(user(1, "A".repeat(100_000), 5)));
  expect(await read(zipped(small))).toEqual([["1", "A".repeat(200), 5]]);
  expect(await read(zipped(small.subarray(0, -4)))).toMatch(/cut off/);
  expect(await read(users("<a>".repeat(10_000)))).toMatch(/not its data/);
  for (const stall of [() => {}, (response) => response.write("<users>")])
    expect(await read(stall, {}, { signal: AbortSignal.timeout(50) })).toMatch(
      /not answer in time/,
    );
});

test("a redirect is followed only to the same page, and a refusal says how long to keep away", async () => {
  const { read, ask, requests } = await startProject();
  const to = (location) => (response) => response.writeHead(302, { location }).end();
  const moved = (response, { url }) =>
    url.startsWith("/new/")
      ? response.end(users(user(1, "Ann", 5)))
      : to(url.replace("/p/", "/new/"))(response);
  expect(await read(moved)).toEqual([["1", "Ann", 5]]);
  for (const [location, asked] of [
    ["login_form.php?next_url=team_email_list.php", 1],
    ["team_email_list.php", 4],
  ]) {
    requests.length = 0;
    expect(await read(to(location))).toMatch(/login or error page/);
    expect(requests).toHaveLength(asked);
  }
  expect(
    await ask((response) => response.writeHead(429, { "retry-after": "7200" }).end()),
  ).toMatchObject({ outcome: { failure: { kind: "throttled" } }, quietMs: 7_200_000 });
});

test("a project may take requests at another address than its own", async () => {
  const project = await startProject();
  const { client, list, url } = project;
  project.reply = (response, request) => {
    if (request.url === "/p/get_project_config.php")
      response.end(
        `<project_config><name>R&D@home</name><web_rpc_url_base>${url}rpc</web_rpc_url_base></project_config>`,
      );
    else if (!request.url.startsWith("/p/rpc/")) response.writeHead(404).end();
    else response.end(request.url.includes("=7&") ? team(7, "Owls") : error(-136));
  };
  expect((await client.label(list, {})).value).toEqual({
    url: `${url}rpc/`,
    project: "R&D@home",
    teams: { 7: "Owls" },
  });
  expect((await client.label({ ...list, teams: [8] }, {})).failure.message).toBe(
    "R&D@home has no team with the ID 8.",
  );
});

test("the address of any of a project's pages stands for the project, less any key in it", () => {
  for (const typed of ["example.org/p", "https://a:b@EXAMPLE.org/p/home.php?auth=key#top"])
    expect(projectUrl(typed)).toBe("https://example.org/p/");
  for (const typed of ["", "my project", "ftp://example.org/"])
    expect(projectUrl(typed)).toBeUndefined();
});

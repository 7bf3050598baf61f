// Plain Next.js behind a caching proxy with TLS: the stand-in for Vercel's CDN.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { Agent } from "node:https";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import pLimit from "p-limit";
import { afterAll, beforeAll, expect, test } from "vitest";
import { freePort } from "@/cli/runtime/ports";
import { updateTeam } from "@/lib/league/teams/edit";
import { Caller, signedIn } from "../support/actions";
import { findProgram } from "../support/browser";
import { fillLeague } from "../support/busy-league";
import { ADMIN, League } from "../support/league";
import { startPlainNext } from "../support/plain-next";
import { rawGetter } from "../support/raw-http";
import { basic, until } from "../support/server";
import { openFolder } from "../support/system-postgres";

const configuration = (port, upstream) => `
  daemon off;
  pid nginx.pid;
  events {}
  http {
    access_log off;
    ${["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map((kind) => `${kind}_temp_path ${kind};`).join(" ")}
    proxy_cache_path cache keys_zone=site:1m;
    server {
      listen 127.0.0.1:${port} ssl;
      ssl_certificate cert.pem;
      ssl_certificate_key key.pem;
      location / {
        proxy_pass ${upstream};
        proxy_http_version 1.1;
        proxy_set_header Host $http_host;
        proxy_set_header X-Forwarded-Proto $scheme;
        proxy_set_header X-Forwarded-For $remote_addr;
        proxy_cache site;
        proxy_cache_key $http_host$request_uri;
        proxy_cache_lock on;
        add_header X-Nginx $upstream_cache_status always;
      }
    }
  }`;

async function startNginx(league, upstream) {
  const folder = openFolder();
  const port = await freePort();
  const certificate = `req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out cert.pem -days 1
    -subj /CN=test -addext subjectAltName=IP:127.0.0.1`;
  execFileSync("openssl", certificate.split(/\s+/), { cwd: folder, stdio: "ignore" });
  writeFileSync(path.join(folder, "nginx.conf"), configuration(port, upstream));
  const nginx = spawn(findProgram("nginx"), ["-p", folder, "-c", "nginx.conf", "-e", "stderr"], {
    stdio: "inherit",
  });
  const ended = once(nginx, "exit");
  league.stops.push(async () => {
    nginx.kill();
    await ended;
    rmSync(folder, { recursive: true });
  });
  const url = `https://127.0.0.1:${port}`;
  const agent = new Agent({ keepAlive: true, ca: readFileSync(path.join(folder, "cert.pem")) });
  const get = rawGetter(url, { agent });
  await until(() => get("/api/health").catch(() => false));
  return { url, get };
}

let league, people, next, cdn;
beforeAll(async () => {
  league = await League.create();
  people = await fillLeague(league);
  next = await startPlainNext(league);
  cdn = await startNginx(league, next.url);
});
afterAll(() => league.close());

/** Follows redirects. */
async function read(pathname, headers) {
  const reply = await cdn.get(pathname, { headers });
  if (reply.status === 307) return read(reply.headers.get("location"), headers);
  return {
    status: reply.status,
    type: reply.headers.get("content-type"),
    isKept: reply.headers.get("x-nginx") === "HIT",
    text: await reply.text(),
  };
}

test("1,000 reads of the home page cause at most 3 renders, and a change shows within 60 s", async () => {
  const replies = await pLimit(20).map(Array.from({ length: 1000 }), () => read("/"));
  expect(replies.filter(({ status }) => status !== 200)).toEqual([]);
  expect(replies.filter(({ isKept }) => !isKept).length).toBeLessThanOrEqual(3);

  const paths = ["/", "/folding/teams", "/api/v1/standings", "/teams/1/badge.svg"];
  for (const pathname of paths) await read(pathname);
  await updateTeam(league.app, ADMIN, 1, { name: "Renamed" });
  for (const pathname of paths) expect((await read(pathname)).isKept, pathname).toBe(true);
  // nginx keeps real time.
  await sleep(50_000);
  for (const pathname of paths) expect((await read(pathname)).text, pathname).toContain("Renamed");
});

test("a parameter that does not matter causes no render, and one that does gets its own", async () => {
  for (const pathname of ["/rules", "/preview.png"]) {
    await read(pathname);
    expect(await read(`${pathname}?x=1`)).toMatchObject({ status: 200, isKept: true });
  }
  expect(await read("/preview.png?x=1&month=2031-03")).toMatchObject({
    status: 200,
    isKept: false,
  });
});

test("no signed-in page is served to someone else", async () => {
  const { ann, bo } = people;
  const asPerson = ({ foldingName, passkey }) =>
    signedIn(cdn, "signInAsParticipant", { foldingName, passkey });
  const admin = await signedIn(cdn, "signInWithAccount", {
    name: "keeper",
    password: "keeper-password",
  });
  const [asAnn, asBo, visitor] = [await asPerson(ann), await asPerson(bo), new Caller(cdn)];
  const withPassword = { headers: basic("keeper", "keeper-password") };
  for (const [owner, pathname, secret] of [
    [admin, "/admin/accounts", "keeper"],
    [admin, "/teams/../admin/accounts", "keeper"],
    [asAnn, "/me", "Desk"],
    [withPassword, "/folding/users/all/passkey", ann.passkey],
    [withPassword, `/folding/users/${ann.id}/passkey`, ann.passkey],
    [withPassword, "/api/v1/inbox", "700,000,000"],
  ]) {
    for (const kind of [{}, { rsc: "1" }]) {
      const own = await read(pathname, { ...owner.headers, ...kind });
      if (!pathname.includes("..")) expect(own.text, pathname).toContain(secret);
      for (const other of [asBo, visitor]) {
        const { text, isKept } = await read(pathname, { ...other.headers, ...kind });
        expect([pathname, isKept, text.includes(secret)]).toEqual([pathname, false, false]);
      }
    }
  }
  const first = await read("/requests", admin.headers);
  expect(await read("/requests")).toEqual({ ...first, isKept: true });
  expect(first.text).not.toContain("keeper");
  expect(next.output).not.toMatch(/"level":"error"|⨯|SSL/);
});

test("a navigation's data and a page are never taken for each other", async () => {
  for (let turn = 0; turn < 2; turn += 1) {
    for (const pathname of ["/live", "/live?_rsc"]) {
      expect((await read(pathname, { rsc: "1" })).type).toBe("text/x-component");
      expect((await read(pathname)).type).toBe("text/html; charset=utf-8");
    }
  }
});

test("one caller's forwarded host gets into nobody else's page", async () => {
  await read("/teams/2", { "x-forwarded-host": "other.localhost" });
  expect((await read("/teams/2")).text).not.toContain("other.localhost");
});

test("errors are not kept, nor a navigation that failed with status 200", async () => {
  await league.breakTable("participants");
  for (const [pathname, status, headers] of [
    ["/participants/1", 500],
    ["/participants/1/badge.svg", 500],
    ["/folding/users", 500],
    ["/participants/2", 200, { rsc: "1" }],
    ["/teams/99", 404],
  ]) {
    await read(pathname, headers);
    expect(await read(pathname, headers), pathname).toMatchObject({ status, isKept: false });
  }
});

import { spawn } from "node:child_process";
import { once } from "node:events";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { PACKAGE_ROOT } from "@/cli/runtime/paths";

export const COMMAND = path.join(PACKAGE_ROOT, "dist/cli/main.js");
export const ACCOUNTS = {
  ADMIN_USER: "admin",
  ADMIN_PASSWORD: "admin-password",
  READ_ONLY_USER: "viewer",
  READ_ONLY_PASSWORD: "viewer-password",
};

export async function until(check, what = String(check), patienceMs = 60_000) {
  for (const deadline = Date.now() + patienceMs; Date.now() < deadline; await sleep(50)) {
    const value = await check();
    if (value) return value;
  }
  throw new Error(`Gave up waiting for ${what}`);
}

/** Runs the built command on a league's settings, clock and fake upstream. */
export function launch(
  league,
  args,
  { env = {}, command = [process.execPath, COMMAND], ...options } = {},
) {
  const child = spawn(command[0], [...command.slice(1), ...args], {
    cwd: league.folder,
    env: {
      PATH: process.env.PATH,
      TZ: process.env.TZ,
      PORT: "0",
      DATA_DIR: path.join(league.folder, "data"),
      NODE_OPTIONS: `--import=${pathToFileURL(path.join(PACKAGE_ROOT, "tests/support/fake-clock.mjs"))}`,
      TEST_CLOCK_FILE: league.clockFile,
      ...league.env,
      ...env,
    },
    ...options,
  });
  const run = {
    pid: child.pid,
    output: "",
    ended: once(child, "close").then(([code]) => ({ code, output: run.output })),
    closeOutput: () => [child.stdout, child.stderr].forEach((stream) => stream.destroy()),
    hasEnded: () => child.exitCode !== null || child.signalCode !== null,
    stop(signal = "SIGTERM") {
      child.kill(signal);
      return run.ended;
    },
  };
  for (const stream of [child.stdout, child.stderr])
    stream.on("data", (text) => (run.output += text));
  league.stops.push(() => run.stop());
  return run;
}

export const runCommand = (league, args, env) => launch(league, args, { env }).ended;

export async function startServer(
  league,
  env = {},
  { args = ["start"], patienceMs, ...options } = {},
) {
  const server = launch(league, args, { env: { ...ACCOUNTS, ...env }, ...options });
  const [, url] = await until(
    () => {
      if (server.hasEnded()) throw new Error(`The server ended: ${server.output}`);
      return /running at (\S+)\n/.exec(server.output);
    },
    "the server to start",
    patienceMs,
  );
  return Object.assign(server, {
    url,
    get: (pathname, init) => fetch(url + pathname, { redirect: "manual", ...init }),
    text: async (pathname, init) => (await server.get(pathname, init)).text(),
    json: async (pathname, init) => (await server.get(pathname, init)).json(),
    /** Calls the folding-stats API as the admin. */
    api: (method, pathname, body, headers = basic()) =>
      server.get(`/folding${pathname}`, {
        method,
        headers: { "content-type": "application/json", ...headers },
        body: body && JSON.stringify(body),
      }),
  });
}

export function basic(name = ACCOUNTS.ADMIN_USER, password = ACCOUNTS.ADMIN_PASSWORD) {
  return {
    authorization: `Basic ${Buffer.from(`${name}:${password}`, "latin1").toString("base64")}`,
  };
}

/** What a page shows without JavaScript. */
export function visibleText(html) {
  return html
    .replace(/<script.*?<\/script>|<!--.*?-->/gs, "")
    .replace(/<[^>]+>/g, " ")
    .replace(/\s+/g, " ");
}

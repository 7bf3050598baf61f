import path from "node:path";
import { PACKAGE_ROOT } from "@/cli/runtime/paths";
import { launch, until } from "./server";

/** The site as Vercel runs it, without our server. */
export async function startPlainNext(league, env) {
  const run = launch(league, ["start", "-H", "127.0.0.1", "-p", "0"], {
    command: [process.execPath, path.join(PACKAGE_ROOT, "node_modules/next/dist/bin/next")],
    cwd: PACKAGE_ROOT,
    env: { NEXT_TELEMETRY_DISABLED: "1", ...env },
  });
  const [url] = await until(() => /http:\/\/127\.0\.0\.1:\d+(?=\s)/.exec(run.output));
  const get = (pathname, init) => fetch(url + pathname, { redirect: "manual", ...init });
  return Object.assign(run, { url, get, text: async (...args) => (await get(...args)).text() });
}

import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";

// Run by the release itself, since its database is of an older format.
const SERVE_USUAL_SITE = `
  import { siteWithHistory } from "./bench/sites";
  import { startServer } from "./tests/support/server";
  siteWithHistory(10, 60).then(async (site) => {
    console.log((await startServer(site, { NODE_OPTIONS: "", STATS_ENABLED: "false" })).url);
    process.stdin.resume().on("end", () => site.close({ verify: false }));
  });`;

/** The usual site, served by a built checkout of release 0.1.0 on the same Postgres. */
export async function serveRelease(folder) {
  const child = spawn("npx", ["--no", "--", "tsx", "--eval", SERVE_USUAL_SITE], {
    cwd: folder,
    stdio: ["pipe", "pipe", "inherit"],
  });
  const ended = once(child, "exit");
  const [url] = await Promise.race([once(createInterface(child.stdout), "line"), ended]);
  if (typeof url !== "string") throw new Error(`The release in ${folder} did not start.`);
  let serial = 0;
  return {
    // Its cache misses on a new parameter.
    get: (path, init) => fetch(`${url}${path}?n=${++serial}`, init),
    stop: () => (child.stdin.end(), ended),
  };
}

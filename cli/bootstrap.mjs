// What the npm scripts run. It may meet a fresh clone, so it imports only Node's own modules.
import { ensureBuilt, ensureInstalled, run, ROOT } from "./build.mjs";

const [task = "", ...rest] = process.argv.slice(2);

if (task === "prepare") {
  // Vercel runs its own build next.
  if (!process.env.VERCEL) await ensureBuilt({ site: true, quiet: true });
} else {
  await ensureInstalled();
  if (task === "script") {
    await run(process.execPath, ["--import", "tsx", ...rest]);
  } else {
    await ensureBuilt({
      site: ["build", "start", "demo"].includes(task) && !rest.includes("--dev"),
      quiet: task !== "build",
    });
    if (task !== "build") await import(new URL("dist/cli/main.js", ROOT).href);
  }
}

// `npm run bench`, or `npm run bench -- polls pages` for some parts.
import { cpus, totalmem } from "node:os";
import { ensureBuilt } from "@/cli/build.mjs";
import startPostgres from "@/tests/support/postgres";
import { benchAccuracy } from "./accuracy";
import { benchBurst } from "./burst";
import { benchImport, benchReporter } from "./commands";
import { benchEventMonth, benchEvents } from "./events";
import { benchHome } from "./home";
import { benchMemory } from "./memory";
import { benchPages } from "./pages";
import { benchOldPolls, benchPolls } from "./polls";

const PARTS = {
  accuracy: benchAccuracy,
  polls: benchPolls,
  "old-polls": benchOldPolls,
  reporter: benchReporter,
  import: benchImport,
  home: benchHome,
  pages: benchPages,
  burst: benchBurst,
  events: benchEvents,
  "event-month": benchEventMonth,
  memory: benchMemory,
};
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
if (!chosen.every((name) => name in PARTS))
  throw new Error(`The parts are ${Object.keys(PARTS).join(", ")}.`);

process.env.NEXT_TELEMETRY_DISABLED = "1";
await ensureBuilt({ site: true });
console.log(
  `${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.version}`,
);
const stopPostgres = await startPostgres({ durable: true });
try {
  for (const name of chosen) await PARTS[name]();
} finally {
  await stopPostgres();
}

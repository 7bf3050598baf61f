import path from "node:path";
import { CONFIG_NAMES } from "@/lib/core/config";
import { MINUTE_MS } from "@/lib/core/time";
import { FOLDERS } from "@/lib/demo/cast";
import { prepareDemoEvents } from "@/lib/demo/events";
import { simulateRigs } from "@/lib/demo/rigs";
import { prepareDemo } from "@/lib/demo/seed";
import { FakeUpstream } from "@/lib/sources/fake-upstream";
import { dataDirOf, loadConfig } from "../runtime/site";
import { repeat } from "../server/timers";
import { start } from "./start";

const KEPT_SETTINGS = ["PORT", "HOST", "LOG_LEVEL", "ADMIN_USER", "ADMIN_PASSWORD"];

export async function demo(): Promise<void> {
  const config = loadConfig();
  const upstream = await FakeUpstream.start();
  // Blank, not deleted, or .env would bring a real site's database and keys back.
  for (const name of CONFIG_NAMES) if (!KEPT_SETTINGS.includes(name)) process.env[name] = "";
  Object.assign(process.env, {
    DATA_DIR: path.join(dataDirOf(config), "demo"),
    DEMO_MODE: "true",
    ...upstream.settings,
    UPSTREAM_REQUESTS_PER_SECOND: "0",
    BACKUPS_KEPT: "0",
    LOG_LEVEL: process.env.LOG_LEVEL || "warn",
  });
  await start({
    async beforeServing({ app }) {
      await prepareDemo(app, upstream, (month) => console.log(`Simulating ${month}`));
      console.log("Simulating events");
      await prepareDemoEvents(app, upstream);
      repeat(app, "simulate rigs", MINUTE_MS, await simulateRigs(app, upstream));
      console.log(
        `To try /me, sign in as ${FOLDERS[0]?.foldingName} with the simulated passkey ${FOLDERS[0]?.passkey}`,
      );
    },
  });
}

import { appliedMigrations, type Migration } from "@/db/migrate";
import { needsSetup } from "@/lib/access/setup";
import { count } from "@/lib/core/format";
import { describeError } from "@/lib/core/logging/describe-error";
import { hasEvents } from "@/lib/events/on-show";
import type { App } from "@/lib/platform/app";
import { checkEncryptionKey } from "@/lib/platform/key-check";
import { describeLoss, type Loss } from "@/lib/site/backup/loss";
import { personIsWaiting } from "@/lib/sources/patience";
import { checkBackups } from "./backups";
import { checkEventSources } from "./events";
import { checkJobs } from "./jobs";
import { checkSettings } from "./settings";
import { checkClock, checkStats } from "./upstream";
import type { Verdict } from "./verdict";

export interface Finding {
  topic: string;
  verdict: Verdict[0];
  message: string;
}

/** What only the command can see. */
interface Surroundings {
  remarks?: Verdict[];
  loss?: Loss;
}

/** Changes nothing. */
export async function diagnose(
  app: App,
  migrations: Migration[],
  { remarks = [], loss }: Surroundings = {},
): Promise<Finding[]> {
  const applied = await appliedMigrations(app.db);
  const checks: Record<string, () => Promise<Verdict>> = {
    async Database() {
      if (applied > migrations.length) return ["problem", "It was written by a newer version."];
      if (loss) return ["problem", describeLoss(loss)];
      return applied === migrations.length
        ? ["ok", `Reachable, at format ${applied}.`]
        : ["note", "Reachable. The next start will migrate it."];
    },
    async LARS() {
      const feed = await app.lars.readFeed(personIsWaiting());
      return feed.ok
        ? ["ok", `It lists ${count(feed.value.gpus.length, "GPU")}.`]
        : ["problem", feed.failure.message];
    },
    ...(applied === migrations.length && {
      Keys: () => checkEncryptionKey(app).then(() => ["ok", "ENCRYPTION_KEY fits the database."]),
      "Folding@home": () => checkStats(app),
      Clock: () => checkClock(app),
      Accounts: async () =>
        (await needsSetup(app))
          ? ["note", "There is no admin yet. A start prints the set-up link."]
          : ["ok", "There is an admin."],
      ...((await hasEvents(app.db)) && { Events: () => checkEventSources(app) }),
      Jobs: () => checkJobs(app),
      Backups: () => checkBackups(app),
    }),
  };
  const findings: Finding[] = checkSettings(app.config, remarks).map(([verdict, message]) => ({
    topic: "Settings",
    verdict,
    message,
  }));
  for (const [topic, check] of Object.entries(checks)) {
    const [verdict, message] = await check().catch((error: unknown): Verdict => [
      "problem",
      describeError(error),
    ]);
    findings.push({ topic, verdict, message });
  }
  return findings;
}

import { appliedMigrations, type Migration } from "@/db/migrate";
import { MIN_PASSWORD_LENGTH } from "@/lib/access/accounts";
import { needsSetup } from "@/lib/access/setup";
import { usesInngest } from "@/lib/core/config";
import { count } from "@/lib/core/format";
import { describeError } from "@/lib/core/logging/describe-error";
import { clocksAgree, describeOffset, loadClockState } from "@/lib/ledger/clock-check";
import { identitiesToPoll } from "@/lib/ledger/polling/poll";
import { observe, openIdentities } from "@/lib/ledger/readings";
import type { App } from "@/lib/platform/app";
import { describeClock } from "@/lib/review/notices";
import { personIsWaiting } from "@/lib/sources/patience";
import { loadStatus } from "@/lib/standings/status";
import { lastDailyBackup } from "./backup/rotation";
import { askTheTime } from "./clock/job";
import { checkEncryptionKey } from "./prepare";

type Verdict = [verdict: "ok" | "note" | "problem", message: string];

export interface Finding {
  topic: string;
  verdict: Verdict[0];
  message: string;
}

/** The most requests that one hourly poll can send for a participant, with room for a boundary. */
const REQUESTS_PER_PARTICIPANT = 4;

function checkSettings({ config }: App): Verdict {
  if (config.ADMIN_PASSWORD && config.ADMIN_PASSWORD.length < MIN_PASSWORD_LENGTH)
    return ["note", "ADMIN_PASSWORD is short."];
  if (config.ROOT_URL?.startsWith("https") && config.TRUSTED_PROXIES === 0) {
    return ["note", "Behind a proxy, set TRUSTED_PROXIES, or all visitors share one rate limit."];
  }
  return ["ok", "All are valid."];
}

async function checkStats(app: App): Promise<Verdict> {
  const sample = await openIdentities(app, (await identitiesToPoll(app)).slice(0, 1));
  const [observation] = await observe(app, sample, personIsWaiting);
  if (!observation) return ["note", "Not asked: there is no participant to read yet."];
  return observation.lookup.ok
    ? ["ok", "It answers for the first participant."]
    : ["problem", observation.lookup.failure.message];
}

async function checkClock(app: App): Promise<Verdict> {
  const trouble = describeClock(await loadClockState(app.db), app.clock());
  const aheadMs = await askTheTime(app, personIsWaiting());
  if (aheadMs !== undefined && !clocksAgree(aheadMs))
    return ["note", `It is ${describeOffset(aheadMs)}, going by Folding@home's.`];
  if (trouble) return ["note", trouble];
  return [
    "ok",
    aheadMs === undefined
      ? "Folding@home gave no time to compare it with."
      : "It agrees with Folding@home's.",
  ];
}

async function checkJobs(app: App): Promise<Verdict> {
  const { config } = app;
  if (!config.STATS_ENABLED) return ["note", "STATS_ENABLED is false, so nothing is polled."];
  if ((await loadStatus(app)).stale)
    return ["problem", "No poll has succeeded for over two hours. Is the site running?"];
  const seconds =
    ((await identitiesToPoll(app)).length * REQUESTS_PER_PARTICIPANT) /
    (config.UPSTREAM_REQUESTS_PER_SECOND || Infinity);
  if (seconds > 15 * 60)
    return [
      "note",
      "At UPSTREAM_REQUESTS_PER_SECOND a closing poll takes over 15 minutes, so some scores will be estimated.",
    ];
  return ["ok", usesInngest(config) ? "Inngest runs them." : "The server's timer runs them."];
}

/** Changes nothing. */
export async function diagnose(app: App, migrations: Migration[]): Promise<Finding[]> {
  const applied = await appliedMigrations(app.db);
  const checks: Record<string, () => Promise<Verdict>> = {
    Settings: async () => checkSettings(app),
    async Database() {
      if (applied > migrations.length) return ["problem", "It was written by a newer version."];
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
      Jobs: () => checkJobs(app),
      async Backups() {
        const last = await lastDailyBackup(app.db);
        if (!last) return ["note", "No daily backup yet. Only the embedded database gets them."];
        return last.failure
          ? ["problem", `The daily backup failed: ${last.failure}`]
          : ["ok", `The last daily backup is from ${last.at}.`];
      },
    }),
  };
  const findings: Finding[] = [];
  for (const [topic, check] of Object.entries(checks)) {
    const [verdict, message] = await check().catch((error: unknown): Verdict => [
      "problem",
      describeError(error),
    ]);
    findings.push({ topic, verdict, message });
  }
  return findings;
}

import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { PACKAGE_ROOT } from "@/cli/runtime/paths";
import { boincReplies, RUNNING, startBoincClient } from "@/tests/support/boinc-client";
import { startV8Client, v8State } from "@/tests/support/fah-clients";
import { startReceiver } from "@/tests/support/http";
import { League } from "@/tests/support/league";
import { LegacySite } from "@/tests/support/legacy-site";
import { COMMAND, launch } from "@/tests/support/server";
import { hasSystemPostgres, startSystemPostgres } from "@/tests/support/system-postgres";
import { megabytes, report, round, secondsFor } from "./measure";

async function peakMemoryOf(run) {
  let peak = 0;
  for (; !run.hasEnded(); await sleep(100)) peak = Math.max(peak, megabytes(run.pid, "VmHWM"));
  return peak;
}

export async function benchImport() {
  if (!hasSystemPostgres())
    return report(null, "Import", "not run: it needs Debian's postgresql package for pg_dump");
  const legacy = new LegacySite("2026-03-01T00:00:00Z");
  for (let index = 0; index < 50; index += 1)
    legacy.user(
      index + 1,
      index % 3 === 0 ? legacy.team(index + 1, `Team ${index}`) : legacy.teams.at(-1),
      index % 3,
    );
  legacy.runUntil("2031-03-10T12:00:00Z");
  const site = await League.create();
  const [dump, postgres] = [path.join(site.folder, "dump.tar"), await startSystemPostgres()];
  await legacy.dumpTo(postgres, { t: dump }).finally(postgres.stop);

  const run = launch(site, ["import-legacy", dump]);
  let peak;
  const seconds = await secondsFor(async () => (peak = await peakMemoryOf(run)));
  const outcome = /Reconciliation: (.*)\./.exec(run.output)?.[1] ?? run.output;
  const rows = round(legacy.rows.user_total_stats.length);
  report(
    seconds < 180 && peak < 500 && outcome.endsWith(" 0 differences"),
    `Import of five years, ${rows} rows a table`,
    `${round(seconds)} s, ${round(peak)} MB; ${outcome}`,
  );
  await site.close();
}

export async function benchReporter() {
  const site = await League.create();
  const updates = Array.from({ length: 20_000 }, (_, index) => ["units", 0, "eta", `${index}s`]);
  const tasks = Array.from({ length: 5000 }, (_, index) => (index < 64 ? RUNNING : {}));
  const receiver = await startReceiver();
  const clients = [
    [
      "v8",
      "after 20,000 updates",
      await startV8Client(() => [v8State({ user: "a", passkey: "b" }), ...updates]),
    ],
    ["boinc", "with 5,000 BOINC tasks", await startBoincClient(boincReplies({ tasks }))],
  ];
  const forms = {
    "single file": [path.join(PACKAGE_ROOT, "public/folding-league-reporter.mjs")],
    command: [COMMAND, "report"],
  };
  for (const [kind, load, client] of clients) {
    const args = ["--site", receiver.url, "--client", kind, "--port", String(client.port)];
    for (const [form, command] of Object.entries(forms)) {
      const run = launch(site, args, {
        command: [process.execPath, ...command],
        env: { NODE_OPTIONS: "", FOLDING_LEAGUE_TOKEN: "rig_x" },
      });
      await sleep(5000);
      const peak = megabytes(run.pid, "VmHWM");
      const hasReported = receiver.received.splice(0).some(({ json }) => json.client);
      report(hasReported && peak < 80, `Reporter (${form}), ${load}`, `peak ${round(peak)} MB`);
      await run.stop();
    }
    site.stops.push(client.stop);
  }
  site.stops.push(receiver.stop);
  await site.close();
}

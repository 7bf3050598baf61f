#!/usr/bin/env node
import { Command } from "commander";
import { version } from "@/package.json";
import type { RosterOptions } from "./commands/import-roster";
import { defineReportCommand } from "./reporter/command";
import { EXIT_CODES_HELP, runProgram } from "./runtime/exit";

process.title = "folding-league";

// Each command is imported when it runs, which keeps --help quick and the reporter small.
const program = new Command("folding-league")
  .description(
    "A site for a Folding@home team's league and events. Settings come from the environment or .env.",
  )
  .version(version)
  .exitOverride()
  .addHelpText("after", EXIT_CODES_HELP);

program
  .command("start")
  .description("migrate, serve the site and run its jobs")
  .option("--dev", "reload pages as their source changes (in a checkout)")
  .action(async (options: { dev?: boolean }) => (await import("./commands/start")).start(options));

program
  .command("demo")
  .description("serve a year of simulated history, from a data folder of its own")
  .action(async () => (await import("./commands/demo")).demo());

program
  .command("migrate")
  .description("bring the database up to date without serving")
  .action(async () => (await import("./commands/migrate")).migrate());

program
  .command("backup <file>")
  .description("write a consistent backup, also while the site runs")
  .action(async (file: string) => (await import("./commands/backup")).backup(file));

program
  .command("restore <file>")
  .description("load a backup into an empty site")
  .option("--key-file <file>", "the backup's encryption key, if it is not this site's")
  .action(async (file: string, options: { keyFile?: string }) =>
    (await import("./commands/backup")).restore(file, options),
  );

program
  .command("rotate-key")
  .description("store every secret with a new encryption key (stop the site first)")
  .option("--new-key-file <file>", "use this key instead of a generated one")
  .action(async (options: { newKeyFile?: string }) =>
    (await import("./commands/rotate-key")).rotate(options),
  );

program
  .command("import-legacy <backup>")
  .description("load a pg_dump of folding-stats (tar or plain SQL) into an empty site")
  .option("--dry-run", "check and reconcile, but keep nothing")
  .action(async (file: string, options: { dryRun?: boolean }) =>
    (await import("./commands/import-legacy")).importLegacy(file, options),
  );

program
  .command("import-roster <file>")
  .description("add teams and participants from a CSV, TSV, .xlsx or .ods file")
  .option("--dry-run", "show the preview only")
  .option("--sheet <name>", "the sheet to read, if a workbook has several rosters")
  .option("--encoding <name>", "how a file that is not Unicode was saved, such as windows-1251")
  .option(
    "--column <what=where>",
    'where a column is, by letter or heading, such as "Passkey=D" (repeatable)',
    (column: string, earlier: string[] = []) => [...earlier, column],
  )
  .option("--skip <lines>", "lines to leave out, such as 4,7")
  .action(async (file: string, options: RosterOptions) =>
    (await import("./commands/import-roster")).importRoster(file, options),
  );

program
  .command("reset-password <user>")
  .description("give an account a new, generated password")
  .action(async (user: string) => (await import("./commands/reset-password")).resetPassword(user));

program
  .command("verify")
  .description("recompute every total from the ledger and report differences")
  .action(async () => (await import("./commands/verify")).verify());

program
  .command("doctor")
  .description("check settings, database, keys and upstream services")
  .action(async () => (await import("./commands/doctor")).doctor());

defineReportCommand(program.command("report"));

await runProgram(program);

import { InvalidArgumentError, Option, type Command } from "commander";
import type { ReportOptions } from "./report";

function parseSite(text: string): string {
  if (!/^https?:\/\//.test(text) || !URL.canParse(text))
    throw new InvalidArgumentError("Give an address such as https://league.example.org.");
  return text.replace(/\/+$/, "");
}

function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) < 1 || Number(text) > 65535)
    throw new InvalidArgumentError("Give a port from 1 to 65535.");
  return Number(text);
}

/** Shared by `folding-league report` and the single-file reporter. */
export function defineReportCommand(command: Command): Command {
  return command
    .description(
      "tell a league site every minute what the Folding@home or BOINC client on this machine is doing",
    )
    .option("--site <url>", "the league's address", parseSite)
    .option("--token-file <file>", "read the rig token from a file instead of FOLDING_LEAGUE_TOKEN")
    .addOption(
      new Option("--client <kind>", "which client to read; auto tries Folding@home's v8 and v7")
        .choices(["auto", "v8", "v7", "boinc"])
        .default("auto"),
    )
    .option("--host <host>", "where the client runs", "127.0.0.1")
    .option(
      "--port <port>",
      "the client's port (default: 7396 for v8, 36330 for v7, 31416 for BOINC)",
      parsePort,
    )
    .option(
      "--password-file <file>",
      "read the client's password from a file, such as BOINC's gui_rpc_auth.cfg",
    )
    .option("--once", "send one snapshot and stop")
    .option("--dry-run", "print one snapshot instead of sending it")
    .addHelpText(
      "after",
      "\nWithout --password-file, a v7 client's password goes in FAH_PASSWORD, and BOINC's in\nBOINC_PASSWORD. BOINC needs none on its own machine.",
    )
    .action(async (options: ReportOptions) => {
      if (!options.site && !options.dryRun)
        command.error("error: --site is required, except with --dry-run");
      await (await import("./report")).report(options);
    });
}

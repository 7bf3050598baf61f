// The entry point of the single file that the site offers to rigs.
import { Command } from "commander";
import { version } from "@/package.json";
import { runProgram } from "../runtime/exit";
import { defineReportCommand } from "./command";

await runProgram(
  defineReportCommand(new Command("folding-league-reporter").version(version).exitOverride()),
);

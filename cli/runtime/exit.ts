import { CommanderError, type Command } from "commander";
import { describeError } from "@/lib/core/logging/describe-error";

const FAILED = 1;
const BAD_USAGE = 2;

export const EXIT_CODES_HELP =
  "\nExit codes: 0 done, 1 failed or found a problem, 2 bad arguments or settings.";

function exitCodeFor(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_USAGE;
  console.error(describeError(error));
  return error instanceof Error && error.name === "ConfigError" ? BAD_USAGE : FAILED;
}

/** Runs the command line, turns a failure into one sentence, and exits once all is printed. */
export async function runProgram(program: Command): Promise<void> {
  const code = await program.parseAsync().then(() => 0, exitCodeFor);
  process.stdout.write("", () => process.exit(code));
}

/** Resolves on SIGTERM or Ctrl-C, or when the npm that started us is gone. */
export function stopRequested(): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of ["SIGTERM", "SIGINT"]) process.on(signal, () => resolve());
    if (!process.env.npm_lifecycle_event) return;
    // npm passes signals to a shell, and some shells do not pass them on.
    const parent = process.ppid;
    setInterval(() => process.ppid !== parent && resolve(), 250).unref();
  });
}

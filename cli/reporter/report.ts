import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import pRetry from "p-retry";
import { systemClock } from "@/lib/core/clock";
import { describeError } from "@/lib/core/logging/describe-error";
import { MAX_FINISHED_UNITS, MAX_SLOTS, MAX_UPLOADS } from "@/lib/rigs/limits";
import { passkeyProof } from "@/lib/rigs/proof";
import { unitLabel } from "@/lib/rigs/report";
import type { FinishedUnit, Snapshot } from "@/lib/rigs/snapshot";
import { stopRequested } from "../runtime/exit";
import {
  PasswordRefused,
  type ClientConnection,
  type ClientTarget,
  type ClientView,
} from "./client";
import { postSnapshot, TokenRefused } from "./post";
import { connectV7 } from "./v7";
import { connectV8 } from "./v8";

export interface ReportOptions {
  site?: string;
  tokenFile?: string;
  passwordFile?: string;
  client: "auto" | "v8" | "v7" | "boinc";
  host: string;
  port?: number;
  once?: boolean;
  dryRun?: boolean;
}

const REPORT_EVERY_MS = 60_000;
const BACK_OFF = {
  retries: Infinity,
  minTimeout: 2000,
  maxTimeout: 2 * REPORT_EVERY_MS,
  randomize: true,
};

function say(message: string): void {
  console.error(`${systemClock().toISOString()} ${message}`);
}

function readToken({ tokenFile, dryRun }: ReportOptions): string {
  // Windows editors and shells add a byte-order mark, or write UTF-16.
  const raw = tokenFile
    ? readFileSync(tokenFile, "latin1").replace(/[^\x21-\x7e]/g, "")
    : (process.env.FOLDING_LEAGUE_TOKEN ?? "").trim();
  if (/^rig_[\w-]+$/.test(raw) || dryRun) return raw;
  throw new Error(
    "Put the rig token (it starts with rig_) in FOLDING_LEAGUE_TOKEN, or in a file named by --token-file.",
  );
}

function readPassword({ client, passwordFile }: ReportOptions): string | undefined {
  if (!passwordFile) return process.env[client === "boinc" ? "BOINC_PASSWORD" : "FAH_PASSWORD"];
  try {
    return readFileSync(passwordFile, "utf8").split("\n")[0]?.trim();
  } catch (error) {
    throw new Error(`The password file cannot be read (${describeError(error)}).`);
  }
}

async function connectClient(
  version: ReportOptions["client"],
  target: ClientTarget,
): Promise<ClientConnection> {
  // Loaded only here, so that a Folding@home rig spends no memory on an XML parser.
  if (version === "boinc") return (await import("./boinc/connect")).connectBoinc(target);
  const problems: string[] = [];
  for (const [name, connect] of [
    ["v8", connectV8],
    ["v7", connectV7],
  ] as const) {
    if (version !== "auto" && version !== name) continue;
    try {
      return await connect(target);
    } catch (error) {
      problems.push(`${name}: ${describeError(error)}`);
    }
  }
  const hint = version === "auto" ? " For BOINC, add --client boinc." : "";
  throw new Error(
    `No Folding@home client answers on ${target.host} (${problems.join("; ")}).${hint}`,
  );
}

/** Where the passkey is left behind. */
export function toSnapshot(
  view: ClientView | undefined,
  finished: FinishedUnit[],
  token: string,
): Snapshot {
  const slots = (view?.slots ?? []).slice(0, MAX_SLOTS).map(({ passkey, ...slot }) => ({
    ...slot,
    passkeyProof: passkey === null ? null : passkeyProof(token, passkey),
  }));
  return {
    client: view?.client ?? null,
    slots,
    uploads: view?.uploads.slice(0, MAX_UPLOADS),
    finished: finished.slice(0, MAX_FINISHED_UNITS),
    boinc: view?.boinc,
  };
}

/** Left alone, V8 answers a BOINC queue of thousands of tasks by doubling the reporter's memory. */
function keepHeapSmall(): void {
  setFlagsFromString("--semi-space-growth-factor=1");
  setFlagsFromString("--optimize-for-size");
}

export async function report(options: ReportOptions): Promise<void> {
  keepHeapSmall();
  const token = readToken(options);
  const unsent = new Map<string, FinishedUnit>();
  const keyOf = (unit: FinishedUnit): string => unitLabel(unit) + unit.assignedAt;
  const target: ClientTarget = {
    ...options,
    password: readPassword(options),
    onFinished: (unit) => unsent.size < 10 * MAX_FINISHED_UNITS && unsent.set(keyOf(unit), unit),
  };
  let connection: ClientConnection | undefined;

  async function send(view: ClientView | undefined): Promise<void> {
    const snapshot = toSnapshot(view, [...unsent.values()], token);
    if (options.dryRun) return console.log(JSON.stringify(snapshot, null, 2));
    await postSnapshot(options.site ?? "", token, snapshot);
    for (const unit of snapshot.finished) unsent.delete(keyOf(unit));
  }

  if (options.once || options.dryRun) {
    connection = await connectClient(options.client, target);
    try {
      await send(await connection.view(systemClock()));
    } finally {
      connection.close();
    }
    if (!options.dryRun) console.log(`Sent a snapshot to ${options.site}.`);
    return;
  }

  async function stayConnected(onAttempt: () => void): Promise<never> {
    for (;;) {
      connection = await pRetry(() => connectClient(options.client, target), {
        ...BACK_OFF,
        onFailedAttempt({ error, attemptNumber }) {
          if (error instanceof PasswordRefused) throw error;
          if (attemptNumber === 1) say(`${error.message} Still trying.`);
          onAttempt();
        },
      });
      say("Connected to the client.");
      onAttempt();
      await connection.closed;
      connection = undefined;
      await sleep(BACK_OFF.minTimeout);
    }
  }

  /** A client that cannot be read is reported as offline. */
  async function look(): Promise<ClientView | undefined> {
    try {
      return await connection?.view(systemClock());
    } catch (error) {
      say(describeError(error));
      return undefined;
    }
  }

  async function keepSending(): Promise<never> {
    for (;;) {
      await pRetry(async () => send(await look()), {
        ...BACK_OFF,
        shouldRetry: ({ error }) => !(error instanceof TokenRefused),
        onFailedAttempt: ({ error, attemptNumber }) =>
          void (attemptNumber === 1 && say(`Could not report: ${describeError(error)}`)),
      });
      await sleep(REPORT_EVERY_MS);
    }
  }

  await Promise.race([
    new Promise<never>((_, reject) => {
      let sending: Promise<void> | undefined;
      stayConnected(() => void (sending ??= keepSending().catch(reject))).catch(reject);
    }),
    stopRequested(),
  ]);
}

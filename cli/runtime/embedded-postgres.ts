import { spawn } from "node:child_process";
import { once } from "node:events";
import {
  chmodSync,
  chownSync,
  closeSync,
  existsSync,
  lstatSync,
  mkdirSync,
  openSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import pRetry from "p-retry";
import { storedSecret } from "./data-folder";
import { RUNS_AS_ROOT } from "./paths";
import { freePort } from "./ports";
import { isOpenToOthers, reachableBinaries, type Binaries } from "./postgres-binaries";
import { explainFailure } from "./postgres-failure";
import { isRunning } from "./processes";

const NOBODY = 65534;
const USER = "league";
/** Where a cluster is built. It is the only folder that we ever delete. */
const WORKSHOP = "folding-league-initdb.partial";
const OPTIONS = [
  "listen_addresses=127.0.0.1",
  // No socket file: the password is the only way in, and nothing is written outside the folder.
  "unix_socket_directories=",
  "log_checkpoints=off",
  // A failed statement's parameters must not reach the log.
  "log_min_error_statement=panic",
  "log_error_verbosity=terse",
  "jit=off",
];

export function hasCluster(dataDir: string): boolean {
  return existsSync(path.join(dataDir, "postgres", "data"));
}

/** A real Postgres, kept in the data folder and reachable on loopback with a generated password. */
export class EmbeddedPostgres {
  /** Holds the cluster and its log, and belongs to the user that Postgres runs as. */
  private readonly home: string;
  private readonly password: string;
  private binaries?: Binaries;
  private port = 0;

  constructor(private readonly dataDir: string) {
    this.home = path.join(dataDir, "postgres");
    this.password = storedSecret(dataDir, "database-password");
  }

  get url(): string {
    return `postgres://${USER}:${this.password}@127.0.0.1:${this.port}/postgres`;
  }

  /** The process that serves this folder, whoever started it. */
  running(): { pid: number; port: number; ready: boolean } | undefined {
    const file = path.join(this.home, "data", "postmaster.pid");
    const [pid, , , port, , , , status] = existsSync(file)
      ? readFileSync(file, "utf8").split("\n")
      : [];
    return isRunning(Number(pid), "postgres")
      ? { pid: Number(pid), port: Number(port), ready: status?.trim() === "ready" }
      : undefined;
  }

  /** Starts it, or finds it running: after a crash of ours, or beside a server. True if it started it. */
  async start(): Promise<boolean> {
    let found = this.running();
    for (let waits = 0; found && !found.ready && waits < 300; waits += 1) {
      await sleep(100);
      found = this.running();
    }
    const isRestart = this.port !== 0;
    // A restart keeps its port, because the connection pool knows no other.
    this.port = found?.port ?? (this.port || (await freePort()));
    if (found) return false;
    if (!hasCluster(this.dataDir)) await this.initialise(isRestart);
    if (existsSync(path.join(this.home, "log")))
      renameSync(path.join(this.home, "log"), path.join(this.home, "log.previous"));
    this.removeStaleLock();
    const options = [`port=${this.port}`, ...OPTIONS].map((option) => `-c ${option}`).join(" ");
    // The workers of a killed Postgres take a moment to notice, and block a start until then.
    await pRetry(
      () =>
        this.run("pg_ctl", (home) => [
          "start",
          "-w",
          "-s",
          "-D",
          `${home}/data`,
          "-l",
          `${home}/log`,
          "-o",
          options,
        ]),
      {
        retries: 4,
        minTimeout: 200,
      },
    );
    return true;
  }

  async stop(): Promise<void> {
    if (this.running())
      await this.run("pg_ctl", (home) => ["stop", "-w", "-s", "-m", "fast", "-D", `${home}/data`]);
    this.binaries?.discard();
  }

  /** Postgres would take a reused process id for its own. It checks for leftover workers itself. */
  private removeStaleLock(): void {
    const file = path.join(this.home, "data", "postmaster.pid");
    if (!existsSync(file) || this.running()) return;
    const [, ...rest] = readFileSync(file, "utf8").split("\n");
    if (rest.length === 0) rmSync(file);
    else writeFileSync(file, [2 ** 31 - 1, ...rest].join("\n"));
  }

  /** Builds the cluster under another name first, so that a crash leaves no half of one. */
  private async initialise(isRestart: boolean): Promise<void> {
    const [data, workshop] = [path.join(this.home, "data"), path.join(this.home, WORKSHOP)];
    // A link that leads nowhere is a disk that is not mounted, not a call for a new database.
    const isDangling = (file: string): boolean =>
      !existsSync(file) && lstatSync(file, { throwIfNoEntry: false }) !== undefined;
    if (isRestart || [this.home, data].some(isDangling))
      throw new Error(`The database in ${data} is gone. Put it back, or mount its disk.`);
    if (existsSync(path.join(this.home, "PG_VERSION")))
      throw new Error(
        `${this.home} is itself a database. If it is this site's, it belongs in ${data}; if not, set another DATA_DIR.`,
      );
    rmSync(workshop, { recursive: true, force: true });
    mkdirSync(workshop, { recursive: true, mode: 0o700 });
    const passwordFile = path.join(workshop, "password");
    writeFileSync(passwordFile, this.password, { mode: 0o600 });
    if (RUNS_AS_ROOT)
      for (const file of [this.home, workshop, passwordFile]) chownSync(file, NOBODY, NOBODY);
    await this.run("initdb", (home) => [
      "-D",
      `${home}/${WORKSHOP}/data`,
      "-U",
      USER,
      `--pwfile=${home}/${WORKSHOP}/password`,
      "-A",
      "scram-sha-256",
      "-E",
      "UTF8",
      "--locale=C",
    ]);
    renameSync(path.join(workshop, "data"), data);
    rmSync(workshop, { recursive: true });
  }

  private async run(program: string, argsFor: (home: string) => string[]): Promise<void> {
    if (RUNS_AS_ROOT) chmodSync(this.dataDir, statSync(this.dataDir).mode | 0o011);
    this.binaries ??= reachableBinaries(this.dataDir);
    // Below a folder that only root may enter, the stand-in user gets there by an open descriptor.
    const descriptor =
      RUNS_AS_ROOT && !isOpenToOthers(this.dataDir) ? openSync(this.home, "r") : undefined;
    const child = spawn(
      path.join(this.binaries.folder, "bin", program),
      argsFor(descriptor ? "/proc/self/fd/3" : this.home),
      {
        cwd: this.binaries.folder,
        env: { ...process.env, LC_ALL: "C" },
        stdio: ["ignore", "ignore", "pipe", descriptor ?? "ignore"],
        ...(RUNS_AS_ROOT && { uid: NOBODY, gid: NOBODY }),
      },
    );
    if (descriptor) closeSync(descriptor);
    let complaint = "";
    child.stderr?.on("data", (text) => (complaint += text));
    const [code, signal] = await once(child, "exit");
    if (code !== 0)
      throw new Error(explainFailure(code, signal, complaint, path.join(this.home, "log")));
  }
}

import { spawn } from "node:child_process";
import { once } from "node:events";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";

export const ROOT = new URL("..", import.meta.url);

const root = fileURLToPath(ROOT);
const SOURCES = [
  "app",
  "cli",
  "components",
  "db",
  "inngest",
  "instrumentation.ts",
  "lib",
  "next.config.mjs",
  "package-lock.json",
  "package.json",
  "postcss.config.mjs",
  "proxy.ts",
  "tsconfig.json",
];
const REPORTER = "public/folding-league-reporter.mjs";
/** Lets bundled CommonJS packages load Node's own modules. */
const REQUIRE_SHIM =
  'import { createRequire as __cr } from "node:module"; const require = __cr(import.meta.url);';

/**
 * Runs a command in the project's folder, and exits if it fails or we are told to stop.
 * @param {string} command
 * @param {string[]} args
 * @param {{ quiet?: boolean }} [options] With `quiet`, its output is shown only if it fails.
 * @returns {Promise<void>}
 */
export async function run(command, args, { quiet = false } = {}) {
  const env = { ...process.env, NEXT_TELEMETRY_DISABLED: "1" };
  const shell = process.platform === "win32" && command === "npm";
  const child = spawn(command, args, { cwd: root, env, shell, stdio: quiet ? "pipe" : "inherit" });
  /** @type {Buffer[]} */
  const output = [];
  child.stdin?.end();
  for (const stream of [child.stdout, child.stderr])
    stream?.on("data", (text) => output.push(text));
  const closed = once(child, "close");
  const passOn = () => child.kill("SIGTERM");
  process.on("SIGTERM", passOn);
  const [status, signal] = await once(child, "exit");
  process.off("SIGTERM", passOn);
  if (child.killed) process.exit(status || 1);
  if (status === 0) return;
  if (quiet) {
    // A worker that it left behind could hold its output open for good.
    await Promise.race([closed, sleep(1000)]);
    const ending = signal
      ? `It was ended by ${signal}: the machine may be out of memory.`
      : "That step failed: its own words are above.";
    await new Promise((done) =>
      process.stderr.write(`${Buffer.concat(output)}\n${ending}\n`, done),
    );
  }
  process.exit(status || 1);
}

/**
 * @param {string} file
 * @returns {string}
 */
function read(file) {
  return existsSync(join(root, file)) ? readFileSync(join(root, file), "utf8") : "";
}

/** @returns {Promise<void>} */
export async function ensureInstalled() {
  /** @type {(file: string) => Record<string, { version: string, optional?: boolean }>} */
  const packagesIn = (file) => JSON.parse(read(file) || "{}").packages ?? {};
  const installed = packagesIn("node_modules/.package-lock.json");
  const wanted = Object.entries(packagesIn("package-lock.json")).filter(
    ([path, { optional }]) => path && !optional,
  );
  if (wanted.every(([path, { version }]) => installed[path]?.version === version)) return;
  console.log("Installing packages…");
  // No package needs its install script: the command restores Postgres's links itself.
  await run("npm", ["ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund"], {
    quiet: true,
  });
}

/** @returns {string} */
function sourceHash() {
  /** @type {(path: string) => string[]} */
  const filesIn = (path) =>
    statSync(join(root, path)).isDirectory()
      ? readdirSync(join(root, path))
          .sort()
          .flatMap((name) => filesIn(`${path}/${name}`))
      : [path];
  const hash = createHash("sha256");
  for (const file of SOURCES.flatMap(filesIn)) hash.update(file).update(read(file));
  return hash.digest("hex");
}

/** @returns {Promise<void>} */
async function bundleCommand() {
  const { build } = await import("esbuild");
  rmSync(join(root, "dist"), { recursive: true, force: true });
  const common = {
    absWorkingDir: root,
    bundle: true,
    platform: /** @type {const} */ ("node"),
    format: /** @type {const} */ ("esm"),
    banner: { js: REQUIRE_SHIM },
  };
  // Split, so that each command loads only what it uses.
  await build({
    ...common,
    entryPoints: ["cli/main.ts"],
    outdir: "dist/cli",
    splitting: true,
    target: "node20",
    external: ["next"],
  });
  await build({
    ...common,
    entryPoints: ["cli/reporter/standalone.ts"],
    outfile: REPORTER,
    target: "node18",
  });
}

/**
 * Builds the command, and the site if asked, unless they were built from these very sources.
 * @param {{ site: boolean, quiet?: boolean }} options
 * @returns {Promise<void>}
 */
export async function ensureBuilt({ site, quiet }) {
  const hash = sourceHash();
  if (read("dist/sources.sha256") !== hash || !read(REPORTER)) {
    await bundleCommand();
    writeFileSync(join(root, "dist/sources.sha256"), hash);
  }
  if (site && (process.env.VERCEL || read(".next/sources.sha256") !== hash)) {
    console.log("Building the site, which takes a minute or two, once for each version…");
    await run(process.execPath, ["node_modules/next/dist/bin/next", "build"], { quiet });
    writeFileSync(join(root, ".next/sources.sha256"), hash);
  }
}

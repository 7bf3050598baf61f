import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { promisify } from "node:util";
import autocannon from "autocannon";
import { findProgram } from "@/tests/support/browser";

export const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];
export const round = (value, digits = 0) =>
  value.toLocaleString("en-US", { maximumFractionDigits: digits, minimumFractionDigits: digits });

export function report(met, measure, figures) {
  console.log(`${met === null ? "" : met ? "met" : "SHORT"}`.padEnd(7) + `${measure}: ${figures}`);
}

export async function secondsFor(work) {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

/** Resident memory in MB: now (VmRSS) or at its highest (VmHWM). */
export function megabytes(pid, field = "VmRSS") {
  return (
    (Number(
      new RegExp(`${field}:\\s+(\\d+)`).exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1] ?? 0,
    ) *
      1024) /
    1e6
  );
}

export async function load(url, options = {}) {
  const result = await autocannon({ url, connections: 16, duration: 6, ...options });
  if (result.non2xx + result.errors > 0)
    throw new Error(`${url}: ${result.non2xx} bad replies, ${result.errors} errors`);
  return result.requests.average;
}

export const WRK = findProgram("wrk");

/** autocannon itself tops out on large replies, which flatters the slower servers. */
export async function requestsPerSecond(url) {
  if (!WRK) return load(url, { duration: 1 });
  const { stdout } = await promisify(execFile)(WRK, ["-t1", "-c16", "-d1s", url]);
  if (/Non-2xx|Socket errors/.test(stdout)) throw new Error(stdout);
  return Number(/Requests\/sec: +([\d.]+)/.exec(stdout)[1]);
}

let serial = 0;
/** A page names its host in links, so the cache cannot have one for a host it has not seen. */
export const uncached = () => ({ headers: { "x-forwarded-host": `n${++serial}.localhost` } });

/** Median milliseconds on each server. They take turns, so that noise falls on all alike. */
export async function renderTimes(servers, path) {
  const times = servers.map(() => []);
  for (let turn = 0; turn < 120; turn += 1) {
    for (const [index, server] of servers.entries()) {
      const seconds = await secondsFor(async () => {
        const response = await server.get(path, uncached());
        if (!response.ok) throw new Error(`${path} answered ${response.status}`);
        await response.arrayBuffer();
      });
      if (turn >= 40) times[index].push(seconds * 1000);
    }
  }
  return times.map(median);
}

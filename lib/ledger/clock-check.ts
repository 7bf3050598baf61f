import type { Queryable } from "@/db/client";
import { formatDuration } from "@/lib/core/format";
import { Refusal } from "@/lib/core/refusal";
import { DAY_MS, elapsedMs, MINUTE_MS } from "@/lib/core/time";
import type { App } from "@/lib/platform/app";
import { readStored, store } from "@/lib/platform/settings/store";
import type { Patience } from "@/lib/sources/types";

// Folding@home's Date header is a second opinion on this host's clock. It has a say only once the
// two have agreed, and for a day at most, so a service with a wrong clock cannot stop the league.

export interface ClockState {
  /** The two clocks agreed when they were last compared, a doubt aside. */
  trusted: boolean;
  /** When, by this host's clock, they stopped agreeing. */
  doubtedAt?: string;
  /** The last time that this host's clock was found wrong, until the organiser has seen it. */
  incident?: { aheadMs: number; repairs?: string };
}

const KEY = "clock";
/** A reply from a cache can be an hour old. */
const TOLERANCE_MS = 90 * MINUTE_MS;
const LONGEST_DOUBT_MS = DAY_MS;

export async function loadClockState(db: Queryable): Promise<ClockState> {
  return (await readStored<ClockState>(db, KEY)) ?? { trusted: false };
}

export function storeClockState(db: Queryable, state: ClockState): Promise<void> {
  return store(db, KEY, state);
}

/** While it is, nothing that depends on the date may run. */
export function isDoubted({ doubtedAt }: ClockState, now: Date): boolean {
  return (
    doubtedAt !== undefined && Math.abs(elapsedMs(new Date(doubtedAt), now)) < LONGEST_DOUBT_MS
  );
}

export function describeOffset(aheadMs: number): string {
  return `${formatDuration(Math.abs(aheadMs))} ${aheadMs > 0 ? "ahead" : "behind"}`;
}

export function clocksAgree(aheadMs: number): boolean {
  return Math.abs(aheadMs) <= TOLERANCE_MS;
}

/** Lets `work` ask upstream, and gives how far ahead of its replies this host is, if they say. */
export async function compareClocks<T>(
  app: App,
  work: (listening: Patience) => Promise<T>,
): Promise<[T, number | undefined]> {
  let aheadMs: number | undefined;
  const onServerTime = (time: Date): void => {
    const offset = elapsedMs(time, app.clock());
    if (aheadMs === undefined || Math.abs(offset) < Math.abs(aheadMs)) aheadMs = offset;
  };
  const result = await work({ onServerTime });
  return [result, aheadMs];
}

function weigh(state: ClockState, aheadMs: number, now: Date): ClockState {
  const { trusted, doubtedAt, incident } = state;
  if (clocksAgree(aheadMs)) return { trusted: true, incident };
  if (!trusted || isDoubted(state, now)) return state;
  if (doubtedAt && now > new Date(doubtedAt)) return { trusted: false, incident };
  return { trusted, doubtedAt: now.toISOString(), incident: { aheadMs } };
}

export async function noteOpinion(app: App, aheadMs: number | undefined): Promise<ClockState> {
  const before = await loadClockState(app.db);
  const after = aheadMs === undefined ? before : weigh(before, aheadMs, app.clock());
  if (JSON.stringify(after) !== JSON.stringify(before)) await storeClockState(app.db, after);
  return after;
}

/** Lets `work` ask upstream, and refuses its result if the time to stamp it with cannot be trusted. */
export async function withClockCheck<T>(
  app: App,
  work: (listening: Patience) => Promise<T>,
): Promise<T> {
  const [result, aheadMs] = await compareClocks(app, work);
  const after = await noteOpinion(app, aheadMs);
  if (!isDoubted(after, app.clock())) return result;
  throw new Refusal(
    "UPSTREAM_FAILED",
    `This server's clock is ${describeOffset(aheadMs ?? after.incident?.aheadMs ?? 0)}, going by Folding@home's. Nothing is read or changed until it is right.`,
  );
}

export const SECOND_MS = 1000;
export const MINUTE_MS = 60 * SECOND_MS;
export const HOUR_MS = 60 * MINUTE_MS;
export const DAY_MS = 24 * HOUR_MS;

/** `time` moved by a number of milliseconds. */
export function shift(time: Date, milliseconds: number): Date {
  return new Date(time.getTime() + milliseconds);
}

export function latest(first: Date, ...others: Date[]): Date {
  return others.reduce((later, time) => (time > later ? time : later), first);
}

/** The start of the UTC hour or day, given its length. */
export function floorTime(time: Date, unitMs: number): Date {
  return new Date(Math.floor(time.getTime() / unitMs) * unitMs);
}

/** The UTC day, as "2026-01-31". */
export function dayOf(time: Date): string {
  return time.toISOString().slice(0, 10);
}

export function elapsedMs(from: Date, to: Date): number {
  return to.getTime() - from.getTime();
}

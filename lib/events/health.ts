import type { Queryable } from "@/db/client";
import { formatDuration } from "@/lib/core/format";
import { elapsedMs, HOUR_MS } from "@/lib/core/time";
import { LEAD_MS } from "@/lib/scoring/events/span";
import { listWaitingDraws } from "./draws/seed";
import { requireEvent, type SiteEvent } from "./event";

/** A file is up to two hours old when Inngest next looks. */
const STALE_AFTER_MS = 3 * HOUR_MS;

/** For the public: its figures are older than they should be. */
export function isStale({ closedAt, startsAt, source: { readAt } }: SiteEvent, now: Date): boolean {
  return !closedAt && now > startsAt && elapsedMs(readAt ?? startsAt, now) > STALE_AFTER_MS;
}

/** For the organiser: what is wrong with its source, if it is more than one missed reading. */
export function sourceTrouble(event: SiteEvent, now: Date): string | undefined {
  const { closedAt, startsAt, source } = event;
  const { readAt, failure, failingSince, size, of } = source;
  if (closedAt) return undefined;
  // It reaches Discord too, so it names no project.
  if (size?.rows === 0)
    return `${event.traits.service} lists nobody for ${of === "teams" ? "these teams" : "this team"}. Check the number.`;
  const isLasting =
    failingSince && (!readAt || elapsedMs(failingSince, now) >= STALE_AFTER_MS - HOUR_MS);
  const isRead = elapsedMs(now, startsAt) <= LEAD_MS || !readAt;
  const lost = readAt
    ? "Gains catch up with the next reading."
    : "Nothing can count before the first reading.";
  if (isLasting && isRead) return `${failure} ${lost}`;
  return readAt && isStale(event, now)
    ? `The last reading is ${formatDuration(elapsedMs(readAt, now))} old. ${lost}`
    : undefined;
}

export interface Trouble {
  event: SiteEvent;
  message: string;
}

/** Closed events whose draw gets no file. Their own source is no longer read, so it shows nothing. */
export async function listStalledDraws(db: Queryable, now: Date): Promise<Trouble[]> {
  const troubles: Trouble[] = [];
  for (const { eventId, publishedAt } of await listWaitingDraws(db)) {
    const waitedMs = elapsedMs(publishedAt, now);
    if (waitedMs > STALE_AFTER_MS)
      troubles.push({
        event: await requireEvent(db, eventId),
        message: `Its prize draw has waited ${formatDuration(waitedMs)} for a new donor file, and follows with the next. The runs under Operations say what is wrong.`,
      });
  }
  return troubles;
}

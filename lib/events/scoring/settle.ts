import { eq } from "drizzle-orm";
import { events } from "@/db/schema/events";
import type { SiteEvent } from "@/lib/events/event";
import { storeResult } from "@/lib/events/results";
import type { Write } from "@/lib/platform/write";
import { dealGroups } from "./groups";
import { summarise } from "./summary";

/**
 * Ends every change to an event's entrants. If it has closed and its standings now differ, they
 * become a new revision of its result, with these public notes.
 */
export async function settleEvent(
  w: Write,
  event: SiteEvent,
  notes: string[] = [],
): Promise<SiteEvent> {
  await dealGroups(w.tx, event);
  const summary = await summarise(w.tx, event);
  await w.tx.update(events).set({ summary }).where(eq(events.id, event.id));
  if (event.closedAt) await storeResult(w, event, notes);
  return { ...event, summary };
}

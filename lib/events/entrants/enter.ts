import { eq, sql } from "drizzle-orm";
import { entrants } from "@/db/schema/entrants";
import { events } from "@/db/schema/events";
import { formatNumber } from "@/lib/core/format";
import { Refusal } from "@/lib/core/refusal";
import type { SiteEvent } from "@/lib/events/event";
import { linkCounters } from "@/lib/events/scoring/roll";
import { insertBulk } from "@/lib/platform/insert";
import type { Write } from "@/lib/platform/write";

const MOST_SIGN_UPS = 50_000;

export interface SignUp {
  key: string;
  group: number | null;
  contact: string | null;
}

/** Enters those who are not in yet, and returns their ids. They have still to be scored. */
export async function enter(
  { tx, now }: Write,
  event: SiteEvent,
  signUps: SignUp[],
): Promise<number[]> {
  if (event.entry !== "sign-up") throw new Refusal("CONFLICT", "This event needs no sign-up.");
  if (event.summary.entrants + signUps.length > MOST_SIGN_UPS)
    throw new Refusal(
      "TOO_LARGE",
      `An event can have at most ${formatNumber(MOST_SIGN_UPS)} sign-ups.`,
    );
  const rows = await insertBulk(
    tx,
    entrants,
    signUps.map(({ key, group, contact }) => ({
      ...{ key, group, contact },
      eventId: event.id,
      name: event.traits.hasIds ? `User ${key}` : key,
      signedUpAt: now,
      isListed: true,
    })),
    sql`on conflict (event_id, key) do update
      set signed_up_at = excluded.signed_up_at, "group" = excluded."group", contact = excluded.contact
      where entrants.signed_up_at is null returning id`,
  );
  await linkCounters(tx, event);
  await tx.update(events).set({ namesWantedAt: now }).where(eq(events.id, event.id));
  return rows.map(({ id }) => Number(id));
}

import { and, desc, eq, isNotNull, or } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { entrants } from "@/db/schema/entrants";
import type { SiteEvent } from "@/lib/events/event";
import { tierName } from "@/lib/events/sharing";
import { toCsv } from "@/lib/standings/sharing/csv";

/** Private: for handing out prizes and forum badges. */
export async function contactsCsv(db: Queryable, event: SiteEvent): Promise<string> {
  const { name, contact, group, points, qualified, isDisqualified, signedUpAt } = entrants;
  const rows = await db
    .select({ name, contact, group, points, qualified, isDisqualified })
    .from(entrants)
    .where(and(eq(entrants.eventId, event.id), or(isNotNull(signedUpAt), isNotNull(contact))))
    .orderBy(desc(points), entrants.id);
  return toCsv(
    ["name", "contact", "group", "points", "tier", "qualified", "disqualified"],
    rows.map((row) => [
      row.name,
      row.contact,
      event.groups[row.group ?? -1] ?? null,
      row.points,
      tierName(event, row.points),
      row.qualified,
      row.isDisqualified,
    ]),
  );
}

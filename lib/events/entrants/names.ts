import { isAmong } from "@/db/among";
import type { Queryable } from "@/db/client";
import { entrants } from "@/db/schema/entrants";

export interface Named {
  id: number;
  eventId: number;
  /** As the source has it. Pages use `shownName`. */
  name: string;
}

/** A look-up of today's names. */
export async function loadNames(db: Queryable, ids: number[]): Promise<(id: number) => Named> {
  const { id, eventId, name } = entrants;
  const rows =
    ids.length > 0
      ? await db.select({ id, eventId, name }).from(entrants).where(isAmong(id, ids))
      : [];
  const byId = new Map(rows.map((row) => [row.id, row]));
  return (id) => byId.get(id) ?? { id, eventId: 0, name: "" };
}

import { like } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { identities } from "@/db/schema/ledger";
import { publicName } from "@/lib/league/participants/public-name";

/** A result's notes cannot be rewritten, and older ones may call someone by their whole address. */
export async function withPublicNotes<Item extends { notes: string[] }>(
  db: Queryable,
  items: Item[],
): Promise<Item[]> {
  if (!items.some(({ notes }) => notes.some((note) => note.includes("@")))) return items;
  const rows = await db
    .selectDistinct({ name: identities.foldingName })
    .from(identities)
    .where(like(identities.foldingName, "%@%"));
  const names = rows.map(({ name }) => name).sort((a, b) => b.length - a.length);
  const cut = (note: string): string =>
    names
      .reduce((text, name) => text.replaceAll(name, () => publicName(name)), note)
      .replace(/\S+@\S+/g, publicName);
  return items.map((item) => ({ ...item, notes: item.notes.map(cut) }));
}

import type { Queryable } from "@/db/client";
import { categories } from "@/db/schema/roster";

export type Category = typeof categories.$inferSelect;

export async function listCategories(db: Queryable): Promise<Category[]> {
  return db.select().from(categories).orderBy(categories.position, categories.key);
}

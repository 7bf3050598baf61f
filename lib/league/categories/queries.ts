import type { Queryable } from "@/db/client";
import { categories } from "@/db/schema/roster";

export type Category = typeof categories.$inferSelect;

export const CATEGORY_ORDER = [categories.position, categories.key];

export async function listCategories(db: Queryable): Promise<Category[]> {
  return db
    .select()
    .from(categories)
    .orderBy(...CATEGORY_ORDER);
}

import type { Queryable } from "@/db/client";
import { reusable } from "@/db/reusable";
import { categories } from "@/db/schema/roster";

export type Category = typeof categories.$inferSelect;

export const CATEGORY_ORDER = [categories.position, categories.key];

const inOrder = reusable((db) =>
  db
    .select()
    .from(categories)
    .orderBy(...CATEGORY_ORDER),
);

export function listCategories(db: Queryable): Promise<Category[]> {
  return inOrder(db).execute();
}

import type { Queryable } from "@/db/client";
import { reusable } from "@/db/reusable";
import { categories } from "@/db/schema/roster";

export type Category = typeof categories.$inferSelect;

const allCategories = reusable((db) =>
  db.select().from(categories).orderBy(categories.position, categories.key),
);

export async function listCategories(db: Queryable): Promise<Category[]> {
  return allCategories(db).execute();
}

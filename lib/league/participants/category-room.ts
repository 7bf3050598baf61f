import type { Queryable } from "@/db/client";
import { listCategories } from "@/lib/league/categories/queries";
import type { Permitted } from "@/lib/scoring/hardware-kinds";
import { listVacancies } from "./vacancies";

export interface CategoryRoom extends Permitted {
  key: string;
  /** The teams that have a free slot in it. */
  teamIds: number[];
}

/** What a hardware picker needs to suggest a category. Give the team if the form has no such field. */
export async function listCategoryRoom(db: Queryable, teamId?: number): Promise<CategoryRoom[]> {
  const [categories, vacancies] = await Promise.all([listCategories(db), listVacancies(db)]);
  return categories.map(({ key, make, type }) => ({
    key,
    make,
    type,
    teamIds: vacancies
      .filter(({ team, category }) => category.key === key && (teamId ?? team.id) === team.id)
      .map(({ team }) => team.id),
  }));
}

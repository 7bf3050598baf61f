import type { Queryable } from "@/db/client";
import { groupBy } from "@/lib/core/collections";
import { listCategories, type Category } from "@/lib/league/categories/queries";
import { listTeams, type Team } from "@/lib/league/teams/queries";
import { listRoster } from "./roster";

export interface Vacancy {
  team: Team;
  category: Category;
}

export function slotKey(teamId: number | string, categoryKey: string): string {
  return `${teamId}:${categoryKey}`;
}

/** The fields that a form's choice of slot stands for. None if it made no choice. */
export function parseSlotKey(key?: string): { teamId?: string; categoryKey?: string } {
  const [, teamId, categoryKey] = /^([^:]*):?(.*)$/s.exec(key ?? "") ?? [];
  return key ? { teamId, categoryKey } : {};
}

export async function listVacancies(db: Queryable): Promise<Vacancy[]> {
  const [teams, categories, roster] = await Promise.all([
    listTeams(db),
    listCategories(db),
    listRoster(db),
  ]);
  const holders = groupBy(roster, (participant) =>
    slotKey(participant.team.id, participant.categoryKey),
  );
  return teams
    .flatMap((team) => categories.map((category) => ({ team, category })))
    .filter(
      ({ team, category }) =>
        (holders.get(slotKey(team.id, category.key))?.length ?? 0) < category.slots,
    );
}

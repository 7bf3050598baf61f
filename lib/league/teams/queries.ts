import { and, eq, isNull, type SQL } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { teams } from "@/db/schema/roster";
import { nameKey } from "@/lib/core/fields";

export const teamColumns = {
  id: teams.id,
  name: teams.name,
  description: teams.description,
  forumLink: teams.forumLink,
};

export type Team = Pick<typeof teams.$inferSelect, keyof typeof teamColumns>;

export async function listTeams(db: Queryable, filter?: SQL): Promise<Team[]> {
  return db
    .select(teamColumns)
    .from(teams)
    .where(and(isNull(teams.deletedAt), filter))
    .orderBy(teams.id);
}

export async function findTeam(db: Queryable, id: number): Promise<Team | undefined> {
  return (await listTeams(db, eq(teams.id, id)))[0];
}

export async function findTeamByName(db: Queryable, name: string): Promise<Team | undefined> {
  return (await listTeams(db, eq(teams.nameKey, nameKey(name))))[0];
}

/** Deleted teams too: their history stays. */
export async function findTeamEver(
  db: Queryable,
  id: number,
): Promise<(Team & { createdAt: Date; deletedAt: Date | null }) | undefined> {
  const [team] = await db
    .select({ ...teamColumns, createdAt: teams.createdAt, deletedAt: teams.deletedAt })
    .from(teams)
    .where(eq(teams.id, id));
  return team;
}

import { and, eq, isNull, type SQL } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { teams } from "@/db/schema/roster";
import { findByName } from "@/lib/core/fields";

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

/** With the look that the organiser chose, which result sheets and the folding-stats API do not carry. */
export type EditableTeam = Team & Pick<typeof teams.$inferSelect, "colour" | "emblem">;

export async function findEditableTeam(
  db: Queryable,
  id: number,
): Promise<EditableTeam | undefined> {
  const [team] = await db
    .select({ ...teamColumns, colour: teams.colour, emblem: teams.emblem })
    .from(teams)
    .where(and(isNull(teams.deletedAt), eq(teams.id, id)));
  return team;
}

export async function findTeamByName(db: Queryable, name: string): Promise<Team | undefined> {
  return findByName(await listTeams(db), name);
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

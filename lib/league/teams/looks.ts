import { sql } from "drizzle-orm";
import { asArray, isAmong } from "@/db/among";
import type { Queryable } from "@/db/client";
import { reusable } from "@/db/reusable";
import { teams } from "@/db/schema/roster";
import { lookOf, type TeamLook } from "@/lib/core/team-look";

export type Looks = ReadonlyMap<number, TeamLook>;

const lookRows = reusable((db) =>
  db
    .select({ id: teams.id, name: teams.name, colour: teams.colour, emblem: teams.emblem })
    .from(teams)
    .where(isAmong(teams.id, sql.placeholder("ids"))),
);

/** By team, deleted ones too. A team wears today's look in past results as well. */
export async function loadLooks(db: Queryable, ids: number[]): Promise<Looks> {
  if (ids.length === 0) return new Map();
  const rows = await lookRows(db).execute({ ids: asArray(ids) });
  return new Map(rows.map((team) => [team.id, lookOf(team)]));
}

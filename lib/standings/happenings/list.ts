import { and, desc, eq, or, sql, type SQL } from "drizzle-orm";
import { alias } from "drizzle-orm/pg-core";
import type { Queryable } from "@/db/client";
import { reusable, type Preparable } from "@/db/reusable";
import { happenings } from "@/db/schema/happenings";
import { categories, participants, teams } from "@/db/schema/roster";
import { lookOf, type TeamLook } from "@/lib/core/team-look";
import { publicName } from "@/lib/league/participants/public-name";

export interface Named {
  id: number;
  name: string;
}

type Row = typeof happenings.$inferSelect;

/** An item with today's public names. */
export interface Happening extends Pick<
  Row,
  "key" | "kind" | "month" | "at" | "knownAt" | "figure" | "note" | "withdrawals" | "revisedAt"
> {
  isWithdrawn: boolean;
  team: (Named & { look: TeamLook }) | null;
  participant: Named | null;
  otherTeam: Named | null;
  otherParticipant: Named | null;
  category: { key: string; name: string } | null;
}

/** With neither id, the league's list. With both, what concerns both. */
export interface HappeningFilter {
  teamId?: number;
  participantId?: number;
}

const otherTeams = alias(teams, "other_teams");
const otherParticipants = alias(participants, "other_participants");

function withPublicName(person: Named | null): Named | null {
  return person && { id: person.id, name: publicName(person.name) };
}

interface NamedRow {
  row: Row;
  team: (Named & { colour: string | null; emblem: string | null }) | null;
  participant: Named | null;
  otherTeam: Named | null;
  otherParticipant: Named | null;
  categoryName: string | null;
}

/** Newest first. */
function namedRows(
  db: Queryable,
  filter: SQL | undefined,
  limit: number,
  offset = 0,
): PromiseLike<NamedRow[]> & Preparable<NamedRow[]> {
  return db
    .select({
      row: happenings,
      team: { id: teams.id, name: teams.name, colour: teams.colour, emblem: teams.emblem },
      participant: { id: participants.id, name: participants.displayName },
      otherTeam: { id: otherTeams.id, name: otherTeams.name },
      otherParticipant: { id: otherParticipants.id, name: otherParticipants.displayName },
      categoryName: categories.name,
    })
    .from(happenings)
    .leftJoin(teams, eq(teams.id, happenings.teamId))
    .leftJoin(participants, eq(participants.id, happenings.participantId))
    .leftJoin(otherTeams, eq(otherTeams.id, happenings.otherTeamId))
    .leftJoin(otherParticipants, eq(otherParticipants.id, happenings.otherParticipantId))
    .leftJoin(categories, eq(categories.key, happenings.categoryKey))
    .where(filter)
    .orderBy(desc(happenings.at), desc(happenings.key))
    .limit(limit)
    .offset(offset);
}

function toHappenings(rows: NamedRow[]): Happening[] {
  return rows.map(({ row, team, participant, otherTeam, otherParticipant, categoryName }) => {
    const { key, kind, month, at, knownAt, figure, note, withdrawals, revisedAt } = row;
    return {
      ...{ key, kind, month, at, knownAt, figure, note, withdrawals, revisedAt },
      isWithdrawn: row.state === "withdrawn",
      team: team && { id: team.id, name: team.name, look: lookOf(team) },
      participant: withPublicName(participant),
      otherTeam,
      otherParticipant: withPublicName(otherParticipant),
      category:
        row.categoryKey === null
          ? null
          : { key: row.categoryKey, name: categoryName ?? "a former category" },
    };
  });
}

export async function selectHappenings(
  db: Queryable,
  filter: SQL | undefined,
  limit: number,
): Promise<Happening[]> {
  return toHappenings(await namedRows(db, filter, limit));
}

function standing({ teamId, participantId }: HappeningFilter): SQL | undefined {
  return and(
    // Not parameters, so that the partial index is always seen to fit.
    sql`${happenings.state} = 'standing'`,
    teamId || participantId ? undefined : sql`${happenings.headline}`,
    teamId ? or(eq(happenings.teamId, teamId), eq(happenings.otherTeamId, teamId)) : undefined,
    participantId
      ? or(
          eq(happenings.participantId, participantId),
          eq(happenings.otherParticipantId, participantId),
        )
      : undefined,
  );
}

const standingRows = reusable((db, filter: HappeningFilter, limit: number, offset?: number) =>
  namedRows(db, standing(filter), limit, offset),
);

export async function listHappenings(
  db: Queryable,
  { limit, offset, ...filter }: HappeningFilter & { limit: number; offset?: number },
): Promise<Happening[]> {
  return toHappenings(await standingRows(db, filter, limit, offset).execute());
}

export async function countHappenings(db: Queryable, filter: HappeningFilter): Promise<number> {
  return db.$count(happenings, standing(filter));
}

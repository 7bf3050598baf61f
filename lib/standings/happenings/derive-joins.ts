import { and, sql } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { memberships } from "@/db/schema/roster";
import { groupBy } from "@/lib/core/collections";
import { dayOf } from "@/lib/core/time";
import type { Month } from "@/lib/scoring/calendar";
import { HEADLINES_A_DAY, pickHeadlines, type Finding } from "@/lib/scoring/happenings/happening";
import { inMonth } from "../in-month";

/** Joins and moves, but not those that were undone. A day with many joins has one item for all. */
export async function deriveJoins(db: Queryable, month: Month): Promise<Finding[]> {
  const rows = await db
    .select({
      id: memberships.id,
      participantId: memberships.participantId,
      teamId: memberships.teamId,
      joinedAt: memberships.joinedAt,
      otherTeamId: sql<number | null>`(
        select earlier.team_id from memberships as earlier
        where earlier.participant_id = memberships.participant_id and earlier.id < memberships.id
          and exists (select from stints where membership_id = earlier.id and undone_at is null)
        order by earlier.id desc limit 1)`,
    })
    .from(memberships)
    .where(
      and(
        inMonth(memberships.joinedAt, month),
        sql`exists (select from stints where membership_id = memberships.id and undone_at is null)`,
      ),
    )
    .orderBy(memberships.joinedAt, memberships.id);
  const stays = rows.map(({ id, joinedAt, otherTeamId, ...who }) => ({
    ...who,
    key: `join:${id}`,
    at: joinedAt.getTime(),
    otherTeamId: otherTeamId === null || otherTeamId === who.teamId ? undefined : otherTeamId,
  }));

  const moves = stays.filter(({ otherTeamId }) => otherTeamId);
  const joinsByDay = groupBy(
    stays.filter(({ otherTeamId }) => !otherTeamId),
    ({ at }) => dayOf(new Date(at)),
  );
  return [
    ...pickHeadlines(moves.map((move) => ({ ...move, kind: "move", weight: -move.at }))),
    ...[...joinsByDay].flatMap(([day, joins]): Finding[] => {
      const headline = joins.length <= HEADLINES_A_DAY;
      const each = joins.map((join): Finding => ({ ...join, kind: "join", headline }));
      if (headline) return each;
      const at = joins.at(-1)?.at ?? 0;
      return [
        ...each,
        { key: `intake:${day}`, kind: "intake", at, figure: joins.length, headline: true },
      ];
    }),
  ];
}

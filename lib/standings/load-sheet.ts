import { and, eq, gte, isNull, lt, or, type SQL } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { identities, monthlyTotals, stints } from "@/db/schema/ledger";
import { hardware, memberships, participants, teams } from "@/db/schema/roster";
import { listCategories } from "@/lib/league/categories/queries";
import { teamColumns } from "@/lib/league/teams/queries";
import { monthEnd, monthStart, type Month } from "@/lib/scoring/calendar";
import { sumScores, ZERO_SCORE } from "@/lib/scoring/score";
import type { ScoreSheet, SheetMember } from "./sheet";

/** The stints that can have entries in a stretch of time. */
export function stintOverlaps(from: Date, to: Date): SQL | undefined {
  return and(lt(stints.startedAt, to), or(isNull(stints.endedAt), gte(stints.endedAt, from)));
}

/** Everyone who was in a team during the month, as they stood at its end (or stand now). */
export async function loadMembers(
  db: Queryable,
  month: Month,
  filter?: SQL,
): Promise<SheetMember[]> {
  const end = monthEnd(month);
  const rows = await db
    .select({
      leftAt: memberships.leftAt,
      member: {
        membershipId: memberships.id,
        participantId: participants.id,
        teamId: memberships.teamId,
        displayName: participants.displayName,
        foldingName: identities.foldingName,
        profileLink: participants.profileLink,
        liveStatsLink: participants.liveStatsLink,
        categoryKey: stints.categoryKey,
        captain: memberships.captain,
      },
      hardware: {
        id: hardware.id,
        name: hardware.name,
        displayName: hardware.displayName,
        make: hardware.make,
        type: hardware.type,
        multiplier: stints.multiplier,
        averagePpd: hardware.averagePpd,
      },
      totals: {
        points: monthlyTotals.points,
        multiplied: monthlyTotals.multiplied,
        units: monthlyTotals.units,
        estimated: monthlyTotals.estimated,
      },
    })
    .from(stints)
    .innerJoin(memberships, eq(memberships.id, stints.membershipId))
    .innerJoin(participants, eq(participants.id, memberships.participantId))
    .innerJoin(identities, eq(identities.id, stints.identityId))
    .innerJoin(hardware, eq(hardware.id, stints.hardwareId))
    .leftJoin(
      monthlyTotals,
      and(eq(monthlyTotals.stintId, stints.id), eq(monthlyTotals.month, month)),
    )
    .where(and(stintOverlaps(monthStart(month), end), filter))
    .orderBy(participants.id, stints.startedAt, stints.id);

  const members = new Map<number, SheetMember>();
  for (const { member, hardware, totals, leftAt } of rows) {
    const earlier = members.get(member.membershipId);
    const retired = leftAt !== null && leftAt < end;
    members.set(member.membershipId, {
      ...member,
      hardware,
      retired,
      captain: member.captain && !retired,
      balance: sumScores([earlier?.balance ?? ZERO_SCORE, totals ?? ZERO_SCORE]),
      estimated: Boolean(earlier?.estimated || totals?.estimated),
    });
  }
  return [...members.values()];
}

/** The month's sheet as the ledger has it now. */
export async function loadSheet(db: Queryable, month: Month): Promise<ScoreSheet> {
  const end = monthEnd(month);
  const existed = and(
    lt(teams.createdAt, end),
    or(isNull(teams.deletedAt), gte(teams.deletedAt, end)),
  );
  const [teamRows, categories, members] = await Promise.all([
    db.select(teamColumns).from(teams).where(existed).orderBy(teams.id),
    listCategories(db),
    loadMembers(db, month),
  ]);
  return {
    teams: teamRows,
    categories: categories.map(({ key, name }) => ({ key, name })),
    members,
  };
}

import { and, eq, gte, inArray, isNull, lt, or } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { reusable } from "@/db/reusable";
import { identities, stints } from "@/db/schema/ledger";
import { hardware, memberships, participants, teams } from "@/db/schema/roster";
import { monthlyTotals } from "@/db/schema/totals";
import { listCategories } from "@/lib/league/categories/queries";
import { labelsAtEnd, type MonthLabels } from "@/lib/league/labels";
import { teamColumns } from "@/lib/league/teams/queries";
import { stintOverlaps } from "@/lib/ledger/stints";
import { monthEnd, monthStart, type Month } from "@/lib/scoring/calendar";
import { isZeroScore, shownScore, sumScores, ZERO_SCORE } from "@/lib/scoring/score";
import type { ScoreSheet, SheetMember } from "./sheet";

const stintsOfMonth = reusable((db, month: Month, membershipIds?: number[]) =>
  db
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
    .where(
      and(
        stintOverlaps(monthStart(month), monthEnd(month)),
        membershipIds && inArray(memberships.id, membershipIds),
      ),
    )
    .orderBy(participants.id, stints.startedAt, stints.id),
);

/** Everyone who was in a team during the month, as they stood at its end (or stand now). */
export async function loadMembers(
  db: Queryable,
  month: Month,
  membershipIds?: number[],
): Promise<SheetMember[]> {
  const end = monthEnd(month);
  const rows = await stintsOfMonth(db, month, membershipIds).execute();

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

function withLabels(sheet: ScoreSheet, labels: MonthLabels): ScoreSheet {
  const members = new Map(labels.members.map((member) => [member.membershipId, member]));
  const hardware = new Map(labels.hardware.map((item) => [item.id, item]));
  return {
    teams: sheet.teams.map((team) => labels.teams.find(({ id }) => id === team.id) ?? team),
    categories: labels.categories,
    members: sheet.members.map((member) => {
      const then = { ...member, ...members.get(member.membershipId) };
      return {
        ...then,
        captain: then.captain && !then.retired,
        hardware: { ...member.hardware, ...hardware.get(member.hardware.id) },
      };
    }),
  };
}

/** The month's sheet as the ledger has it now. */
export async function loadSheet(db: Queryable, month: Month): Promise<ScoreSheet> {
  const end = monthEnd(month);
  const existed = and(
    lt(teams.createdAt, end),
    or(isNull(teams.deletedAt), gte(teams.deletedAt, monthStart(month))),
  );
  const [teamRows, categories, members, labels] = await Promise.all([
    db
      .select({ team: teamColumns, deletedAt: teams.deletedAt })
      .from(teams)
      .where(existed)
      .orderBy(teams.id),
    listCategories(db),
    loadMembers(db, month),
    labelsAtEnd(db, month),
  ]);
  // A team that was deleted during the month stays on its board if it has a score there.
  const scoring = new Set(
    members.filter(({ balance }) => !isZeroScore(shownScore(balance))).map(({ teamId }) => teamId),
  );
  const sheet = {
    teams: teamRows
      .filter(({ team, deletedAt }) => !deletedAt || deletedAt >= end || scoring.has(team.id))
      .map(({ team }) => team),
    categories: categories.map(({ key, name }) => ({ key, name })),
    members,
  };
  return labels ? withLabels(sheet, labels) : sheet;
}

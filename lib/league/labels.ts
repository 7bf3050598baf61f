import { and, eq, isNull, lt } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { stints } from "@/db/schema/ledger";
import { months } from "@/db/schema/months";
import { hardware, memberships, participants } from "@/db/schema/roster";
import { openMonths } from "@/lib/ledger/opening";
import { stintOverlaps } from "@/lib/ledger/stints";
import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { write, type Write } from "@/lib/platform/write";
import { monthEnd, monthOf, monthStart, type Month } from "@/lib/scoring/calendar";
import { listCategories } from "./categories/queries";
import type { Hardware } from "./hardware/queries";
import type { RosterEntry } from "./participants/roster";
import { listTeams, type Team } from "./teams/queries";

/** Stored, so add fields but never change them. */
export interface MonthLabels {
  teams: Team[];
  categories: { key: string; name: string }[];
  members: Pick<
    RosterEntry,
    "membershipId" | "displayName" | "profileLink" | "liveStatsLink" | "captain"
  >[];
  hardware: Pick<Hardware, "id" | "name" | "displayName" | "make" | "type" | "averagePpd">[];
}

async function currentLabels(db: Queryable, month: Month): Promise<MonthLabels> {
  const played = stintOverlaps(monthStart(month), monthEnd(month));
  const { displayName, profileLink, liveStatsLink } = participants;
  const { id, name, make, type, averagePpd } = hardware;
  return {
    teams: await listTeams(db),
    categories: (await listCategories(db)).map(({ key, name }) => ({ key, name })),
    members: await db
      .selectDistinct({
        membershipId: memberships.id,
        captain: memberships.captain,
        displayName,
        profileLink,
        liveStatsLink,
      })
      .from(stints)
      .innerJoin(memberships, eq(memberships.id, stints.membershipId))
      .innerJoin(participants, eq(participants.id, memberships.participantId))
      .where(played),
    hardware: await db
      .selectDistinct({ id, name, displayName: hardware.displayName, make, type, averagePpd })
      .from(stints)
      .innerJoin(hardware, eq(hardware.id, stints.hardwareId))
      .where(played),
  };
}

/** Null unless something was changed between the month's end and its close. */
export async function labelsAtEnd(db: Queryable, month: Month): Promise<MonthLabels | null> {
  const [row] = await db
    .select({ labels: months.labels })
    .from(months)
    .where(eq(months.month, month));
  return (row?.labels as MonthLabels | undefined) ?? null;
}

/**
 * `write`, for whatever can change a name, a captain or a category. A month that has ended but
 * not closed first keeps them as they were.
 */
export function changeLeague<T>(
  app: App,
  actor: Actor,
  change: (w: Write) => Promise<T>,
): Promise<T> {
  return write(app, actor, async (w) => {
    await openMonths(w);
    const unlabelled = and(
      isNull(months.closedAt),
      isNull(months.labels),
      lt(months.month, monthOf(w.now)),
    );
    for (const { month } of await w.tx
      .select({ month: months.month })
      .from(months)
      .where(unlabelled))
      await w.tx
        .update(months)
        .set({ labels: await currentLabels(w.tx, month) })
        .where(eq(months.month, month));
    return change(w);
  });
}

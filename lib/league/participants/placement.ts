import { and, eq, inArray, isNull, ne, type SQL } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { stints } from "@/db/schema/ledger";
import { memberships } from "@/db/schema/roster";
import { fieldRefusal } from "@/lib/core/refusal";
import { listCategories, type Category } from "@/lib/league/categories/queries";
import { findHardware, type Hardware } from "@/lib/league/hardware/queries";
import { findTeam } from "@/lib/league/teams/queries";
import type { Write } from "@/lib/platform/write";
import { describePermitted, fits } from "@/lib/scoring/hardware-kinds";
import { listRoster, nameAll, type RosterEntry } from "./roster";
import type { Place, Placement } from "./schema";

export function placeOf({ team, categoryKey }: Pick<RosterEntry, "team" | "categoryKey">): Place {
  return { teamId: team.id, categoryKey };
}

export function placementOf(participant: RosterEntry): Placement {
  return { ...placeOf(participant), hardwareId: participant.hardware.id };
}

/** For a query that joins stints to their memberships. */
export function inPlace({ teamId, categoryKey }: Place): SQL | undefined {
  return and(eq(memberships.teamId, teamId), eq(stints.categoryKey, categoryKey));
}

export function misfitMessage(hardware: Hardware, category: Category): string {
  return `${hardware.displayName} does not fit ${category.name}, which takes ${describePermitted(category)}. Choose another category or other hardware.`;
}

/** The caller adds what to do about it. */
export function fullMessage(
  teamName: string,
  category: Category,
  holders: { displayName: string }[],
): string {
  return `${teamName} has no free ${category.name} slot${holders.length > 0 ? `: it has ${nameAll(holders)}` : ""}.`;
}

/**
 * Refuses a placement that breaks a rule, and returns its hardware. The participants in
 * `vacating` are about to leave their slots, and one who keeps their slot needs no free one.
 */
export async function checkPlacement(
  db: Queryable,
  placement: Placement,
  vacating: number[] = [],
): Promise<Hardware> {
  const category = (await listCategories(db)).find(({ key }) => key === placement.categoryKey);
  if (!category)
    throw fieldRefusal("INVALID", "categoryKey", "That category does not exist. Choose another.");
  const hardware = await findHardware(db, placement.hardwareId);
  if (!hardware)
    throw fieldRefusal("INVALID", "hardwareId", "That hardware does not exist. Choose another.");
  const team = await findTeam(db, placement.teamId);
  if (!team) throw fieldRefusal("INVALID", "teamId", "That team does not exist. Choose another.");
  if (!fits(hardware, category))
    throw fieldRefusal("INVALID", "hardwareId", misfitMessage(hardware, category));

  const holders = await listRoster(db, inPlace(placement));
  if (holders.length >= category.slots && !holders.some((holder) => vacating.includes(holder.id))) {
    const message = `${fullMessage(team.name, category, holders)} Choose another team or category.`;
    throw fieldRefusal("INVALID", "categoryKey", message);
  }
  return hardware;
}

/** Makes way for new captains of these teams. */
export async function dismissCaptains(
  { tx, audit }: Write,
  teamIds: number[],
  exceptMembershipId = 0,
): Promise<void> {
  if (teamIds.length === 0) return;
  const isOldCaptain = and(
    inArray(memberships.teamId, teamIds),
    eq(memberships.captain, true),
    isNull(memberships.leftAt),
    ne(memberships.id, exceptMembershipId),
  );
  for (const { displayName } of await listRoster(tx, isOldCaptain))
    audit({
      action: "participant.update",
      subject: displayName,
      before: { captain: true },
      after: { captain: false },
    });
  await tx.update(memberships).set({ captain: false }).where(isOldCaptain);
}

/** A new captain replaces the old one. */
export async function setCaptaincy(
  w: Write,
  membershipId: number,
  teamId: number,
  captain: boolean,
): Promise<void> {
  if (captain) await dismissCaptains(w, [teamId], membershipId);
  await w.tx.update(memberships).set({ captain }).where(eq(memberships.id, membershipId));
}

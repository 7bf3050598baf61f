import { and, eq, isNull, sql, type SQL } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { reusable, type Preparable } from "@/db/reusable";
import { identities, stints } from "@/db/schema/ledger";
import { hardware, memberships, participants, teams } from "@/db/schema/roster";
import { formatList } from "@/lib/core/format";
import { hardwareColumns, type Hardware } from "@/lib/league/hardware/queries";
import { teamColumns, type Team } from "@/lib/league/teams/queries";

/** A current participant. Holds nothing secret. */
export interface RosterEntry {
  id: number;
  displayName: string;
  foldingName: string;
  profileLink: string | null;
  liveStatsLink: string | null;
  captain: boolean;
  categoryKey: string;
  /** That of the open stint. */
  multiplier: number;
  /** False only for an imported passkey that had been destroyed. */
  hasPasskey: boolean;
  team: Team;
  hardware: Hardware;
  membershipId: number;
  identityId: number;
  stintId: number;
}

function selectRoster(
  db: Queryable,
  filter?: SQL,
): PromiseLike<RosterEntry[]> & Preparable<RosterEntry[]> {
  return db
    .select({
      id: participants.id,
      displayName: participants.displayName,
      foldingName: identities.foldingName,
      profileLink: participants.profileLink,
      liveStatsLink: participants.liveStatsLink,
      captain: memberships.captain,
      categoryKey: stints.categoryKey,
      multiplier: stints.multiplier,
      hasPasskey: sql<boolean>`${identities.sealedPasskey} is not null`,
      team: teamColumns,
      hardware: hardwareColumns,
      membershipId: memberships.id,
      identityId: identities.id,
      stintId: stints.id,
    })
    .from(stints)
    .innerJoin(memberships, eq(memberships.id, stints.membershipId))
    .innerJoin(participants, eq(participants.id, memberships.participantId))
    .innerJoin(identities, eq(identities.id, stints.identityId))
    .innerJoin(teams, eq(teams.id, memberships.teamId))
    .innerJoin(hardware, eq(hardware.id, stints.hardwareId))
    .where(and(isNull(stints.endedAt), filter))
    .orderBy(participants.id);
}

export async function listRoster(db: Queryable, filter?: SQL): Promise<RosterEntry[]> {
  return selectRoster(db, filter);
}

const entryById = reusable((db) => selectRoster(db, eq(participants.id, sql.placeholder("id"))));

export async function findParticipant(db: Queryable, id: number): Promise<RosterEntry | undefined> {
  return (await entryById(db).execute({ id }))[0];
}

export function usersOf(db: Queryable, hardwareId: number): Promise<RosterEntry[]> {
  return listRoster(db, eq(stints.hardwareId, hardwareId));
}

export function nameAll(people: { displayName: string }[]): string {
  return formatList(people.map((person) => person.displayName));
}

/** A participant as the audit trail shows them. */
export function auditView(participant: RosterEntry): object {
  const { displayName, foldingName, profileLink, liveStatsLink, captain, categoryKey, multiplier } =
    participant;
  return {
    displayName,
    foldingName,
    team: participant.team.name,
    category: categoryKey,
    hardware: participant.hardware.name,
    multiplier,
    captain,
    profileLink,
    liveStatsLink,
  };
}

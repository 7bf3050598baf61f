import { and, inArray, isNull } from "drizzle-orm";
import { identities, readings, stints } from "@/db/schema/ledger";
import { memberships, participants, teams } from "@/db/schema/roster";
import { nameKey } from "@/lib/core/fields";
import { found } from "@/lib/core/refusal";
import { listTeams } from "@/lib/league/teams/queries";
import { credentialsDigest, freshMark } from "@/lib/ledger/stints";
import { insertChunks, insertForIds } from "@/lib/platform/insert";
import type { Write } from "@/lib/platform/write";
import type { Totals } from "@/lib/scoring/totals";
import type { Newcomer } from "./plan";

/** What addParticipant does, table by table, so that 10,000 rows hold the lock for seconds. */
export async function addNewcomers(
  w: Write,
  newTeams: string[],
  people: (Newcomer & { totals: Totals })[],
): Promise<void> {
  const { app, tx, now } = w;
  await insertChunks(
    tx,
    teams,
    newTeams.map((name) => ({ name, nameKey: nameKey(name), createdAt: now })),
  );
  const teamIds = new Map((await listTeams(tx)).map((team) => [nameKey(team.name), team.id]));
  const teamOf = (person: Newcomer): number => found(teamIds.get(nameKey(person.teamName)), "team");
  const withNewCaptain = people.filter((person) => person.captain).map(teamOf);
  await tx
    .update(memberships)
    .set({ captain: false })
    .where(and(inArray(memberships.teamId, withNewCaptain), isNull(memberships.leftAt)));

  const participantId = await insertForIds(
    tx,
    participants,
    people,
    ({ displayName, profileLink, liveStatsLink }) => ({ displayName, profileLink, liveStatsLink }),
  );
  const membershipId = await insertForIds(tx, memberships, people, (person) => ({
    participantId: participantId(person),
    teamId: teamOf(person),
    captain: person.captain,
    joinedAt: now,
  }));
  const identityId = await insertForIds(tx, identities, people, (person) => ({
    participantId: participantId(person),
    foldingName: person.foldingName,
    sealedPasskey: app.vault.seal(person.passkey),
    digest: credentialsDigest(app, person),
    ...freshMark(person.totals, now),
  }));
  await insertChunks(
    tx,
    readings,
    people.map((person) => ({ identityId: identityId(person), at: now, ...person.totals })),
  );
  await insertForIds(tx, stints, people, (person) => ({
    membershipId: membershipId(person),
    identityId: identityId(person),
    hardwareId: person.hardware.id,
    categoryKey: person.categoryKey,
    multiplier: person.hardware.multiplier,
    startedAt: now,
  }));

  for (const name of newTeams) w.audit({ action: "team.create", subject: name, after: { name } });
  for (const { displayName, foldingName, teamName, categoryKey, hardware, captain } of people) {
    const after = {
      displayName,
      foldingName,
      team: teamName,
      category: categoryKey,
      hardware: hardware.name,
      captain,
    };
    w.audit({ action: "participant.import", subject: displayName, after });
  }
}

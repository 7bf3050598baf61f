import { teams } from "@/db/schema/roster";
import { nameKey } from "@/lib/core/fields";
import { found } from "@/lib/core/refusal";
import { enrol } from "@/lib/league/participants/enrol";
import { listTeams } from "@/lib/league/teams/queries";
import { insertChunks } from "@/lib/platform/insert";
import type { Write } from "@/lib/platform/write";
import type { StartingReply } from "@/lib/sources/types";
import type { Newcomer } from "./admit";

export async function addNewcomers(
  w: Write,
  newTeams: string[],
  people: (Newcomer & { totals: StartingReply })[],
): Promise<void> {
  const { tx, now } = w;
  await insertChunks(
    tx,
    teams,
    newTeams.map((name) => ({ name, nameKey: nameKey(name), createdAt: now })),
  );
  const teamIds = new Map((await listTeams(tx)).map((team) => [nameKey(team.name), team.id]));
  const teamOf = (person: Newcomer): number => found(teamIds.get(nameKey(person.teamName)), "team");
  await enrol(
    w,
    people.map((person) => ({ ...person, teamId: teamOf(person) })),
  );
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

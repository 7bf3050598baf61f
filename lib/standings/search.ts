import { and, eq, inArray, isNull, sql } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { participants } from "@/db/schema/roster";
import { publicName, withPublicNames } from "@/lib/league/participants/public-name";
import { listRoster } from "@/lib/league/participants/roster";
import { listHardware, type Hardware } from "@/lib/league/hardware/queries";
import { searchHardware } from "@/lib/league/hardware/search";
import { loadLooks } from "@/lib/league/teams/looks";
import { listTeams } from "@/lib/league/teams/queries";
import { identities } from "@/db/schema/ledger";

import type { TeamLook } from "@/lib/core/team-look";

export const MAX_SEARCH_LENGTH = 100;
const MOST_RESULTS = 20;

export interface Found<T> {
  items: T[];
  total: number;
}

export interface FoundTeam {
  id: number;
  name: string;
  look?: TeamLook;
}

export interface FoundPerson {
  id: number;
  name: string;
  /** Absent for someone who has left. */
  entry?: { foldingName: string; hardware: string; team: FoundTeam };
}

export interface SearchResults {
  people: Found<FoundPerson>;
  teams: Found<FoundTeam>;
  hardware: Found<Hardware>;
}

/** Without case, accents, spaces or underscores, which nobody remembers. */
function plain(text: string): string {
  return text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[\p{M}\s_.'’-]/gu, "");
}

/** Those with every word in one of their names: an exact name first, then one that starts so. */
function bestFirst<T>(items: T[], search: string, namesOf: (item: T) => string[]): T[] {
  const words = search.split(/\s+/).map(plain);
  const whole = words.join("");
  const closeness = (name: string): number =>
    name === whole
      ? 3
      : name.startsWith(whole)
        ? 2
        : Number(words.every((word) => name.includes(word)));
  return items
    .map((item) => ({
      item,
      // A name of punctuation alone is still found by itself.
      closeness: Math.max(
        ...namesOf(item).map((name) =>
          whole ? closeness(plain(name)) : Number(name.includes(search)),
        ),
      ),
    }))
    .filter(({ closeness }) => closeness > 0)
    .sort((a, b) => b.closeness - a.closeness)
    .map(({ item }) => item);
}

/** Only public names are searched, so a search cannot tell the rest of an e-mail address. */
export async function searchLeague(db: Queryable, typed: string): Promise<SearchResults> {
  const search = publicName(typed.slice(0, MAX_SEARCH_LENGTH).trim());
  const [everyone, allTeams, allHardware] = await Promise.all([
    db
      .select({
        id: participants.id,
        displayName: participants.displayName,
        foldingName: identities.foldingName,
      })
      .from(participants)
      .leftJoin(
        identities,
        and(eq(identities.participantId, participants.id), isNull(identities.endedAt)),
      )
      .orderBy(sql`${participants.deletedAt} is not null`, participants.id),
    listTeams(db),
    listHardware(db),
  ]);
  const people = bestFirst(everyone, search, ({ displayName, foldingName }) =>
    [displayName, foldingName ?? displayName].map(publicName),
  );
  const teams = bestFirst(allTeams, search, ({ name }) => [name]);
  const hardware = searchHardware(allHardware, search);

  const [shownPeople, shownTeams] = [people.slice(0, MOST_RESULTS), teams.slice(0, MOST_RESULTS)];
  const roster = await listRoster(
    db,
    inArray(
      participants.id,
      shownPeople.map(({ id }) => id),
    ),
  );
  const looks = await loadLooks(
    db,
    [...shownTeams, ...roster.map(({ team }) => team)].map(({ id }) => id),
  );
  const foundTeam = ({ id, name }: FoundTeam): FoundTeam => ({ id, name, look: looks.get(id) });
  const entries = new Map(
    roster
      .map(withPublicNames)
      .map(({ id, foldingName, hardware, team }) => [
        id,
        { foldingName, hardware: hardware.displayName, team: foundTeam(team) },
      ]),
  );
  return {
    people: {
      total: people.length,
      items: shownPeople.map(({ id, displayName }) => ({
        id,
        name: publicName(displayName),
        entry: entries.get(id),
      })),
    },
    teams: { total: teams.length, items: shownTeams.map(foundTeam) },
    hardware: { total: hardware.length, items: hardware.slice(0, MOST_RESULTS) },
  };
}

import { nameKey } from "@/lib/core/fields";
import type { Hardware } from "@/lib/league/hardware/queries";
import { publicName } from "@/lib/league/participants/public-name";
import type { Profile } from "@/lib/league/requests/profile";
import type { Team } from "@/lib/league/teams/queries";
import { unusable } from "./dump-file";
import type { SmallTables } from "./staging";
import { categoryKey, freeText, link, passkey, readHardware, record, type Json } from "./values";

export interface Person extends Profile {
  id: number;
}

/** Things by id. Those that only old results mention are added as they are met, as gone. */
class Register<Item extends { id: number }> {
  readonly items = new Map<number, Item>();
  readonly gone = new Set<number>();

  constructor(private nextId: number) {}

  /** The item as it was described, under the id by which we know it. */
  meet(described: Omit<Item, "id">, id: unknown, isSame: (known: Item) => boolean): Item {
    const known = Number(id) > 0 ? Number(id) : [...this.items.values()].find(isSame)?.id;
    const item = { ...described, id: known ?? this.nextId++ } as Item;
    if (!this.items.has(item.id) || this.gone.has(item.id)) {
      this.items.set(item.id, item);
      this.gone.add(item.id);
    }
    return item;
  }
}

/** Old backups can repeat a name. */
function uniqueNames(): (name: string, id: number) => string {
  const taken = new Set<string>();
  return (name, id) => {
    const unique = taken.has(nameKey(name)) ? `${name} (${id})` : name;
    taken.add(nameKey(unique));
    return unique;
  };
}

/** Above every id in the dump, in its JSON too, so that ids made up here collide with none. */
function firstFreeId(tables: SmallTables): number {
  let highest = 0;
  for (const row of [...tables.values()].flat()) {
    for (const [column, value] of Object.entries(row)) {
      const ids = column.endsWith("_id")
        ? [value]
        : [...(value ?? "").matchAll(/"id": ?(\d+)/g)].map((match) => match[1]);
      highest = ids.reduce((most, id) => Math.max(most, Number(id) || 0), highest);
    }
  }
  return highest + 1;
}

/** The hardware, teams and people of a dump, past and present. */
export class Catalogue {
  readonly hardware: Register<Hardware>;
  readonly teams: Register<Team>;
  readonly people: Register<Person>;
  private readonly unknownHardware: Hardware;
  readonly passkeys = new Map<number, string | null>();

  constructor(tables: SmallTables) {
    const firstId = firstFreeId(tables);
    this.hardware = new Register(firstId);
    this.teams = new Register(firstId);
    this.people = new Register(firstId);

    const hardwareName = uniqueNames();
    for (const row of tables.get("hardware") ?? []) {
      const id = Number(row.hardware_id);
      const { hardware_name, display_name, hardware_make, hardware_type, multiplier, average_ppd } =
        row;
      const item = readHardware({
        hardwareName: hardware_name,
        displayName: display_name,
        hardwareMake: hardware_make,
        hardwareType: hardware_type,
        multiplier,
        averagePpd: average_ppd,
      });
      this.hardware.items.set(id, { ...item, id, name: hardwareName(item.name, id) });
    }
    this.unknownHardware = this.meetHardware({});
    const teamName = uniqueNames();
    for (const row of tables.get("teams") ?? []) {
      const id = Number(row.team_id);
      const name = teamName(freeText(row.team_name) || "Team", id);
      this.teams.items.set(id, {
        id,
        name,
        description: freeText(row.team_description) || null,
        forumLink: link(row.forum_link),
      });
    }
    const captained = new Set<Team>();
    for (const row of tables.get("users") ?? []) {
      const id = Number(row.user_id);
      const team = this.teams.items.get(Number(row.team_id));
      const hardware = this.hardware.items.get(Number(row.hardware_id));
      if (!team || !hardware)
        throw unusable(`User ${id} refers to a team or hardware that the dump does not have.`);
      const captain = row.is_captain === "t" && !captained.has(team);
      if (captain) captained.add(team);
      const details = {
        foldingUserName: row.folding_username,
        displayName: row.display_username,
        category: row.category,
        profileLink: row.profile_link,
        liveStatsLink: row.live_stats_link,
      };
      this.people.items.set(id, { ...readDetails(details), id, team, hardware, captain });
      this.passkeys.set(id, passkey(row.passkey));
    }
  }

  meetTeam(json: Json): Team {
    const name = freeText(json.teamName) || "Unknown team";
    const team = {
      name,
      description: freeText(json.teamDescription) || null,
      forumLink: link(json.forumLink),
    };
    return this.teams.meet(team, json.id, (known) => nameKey(known.name) === nameKey(name));
  }

  meetHardware(json: Json): Hardware {
    const item = readHardware(json);
    return this.hardware.meet(item, json.id, (known) =>
      [known.name, known.displayName].includes(item.name),
    );
  }

  /** A user as the API's JSON has them, without making them part of the import. */
  readProfile(json: Json): Profile {
    const captain = json.role === "CAPTAIN" || json.userIsCaptain === true;
    return {
      ...readDetails(json),
      captain,
      team: this.meetTeam(record(json.team)),
      hardware: this.meetHardware(record(json.hardware)),
    };
  }

  /** A stand-in for people whose points a result has but whose names it does not. */
  formerMembers(team: Team): Person {
    const profile = {
      ...readDetails({ displayName: "Former members" }),
      team,
      hardware: this.unknownHardware,
      captain: false,
    };
    return this.people.meet(profile, undefined, () => false);
  }

  meetPerson(json: Json): Person {
    const profile = this.readProfile(json);
    const isSame = (known: Person): boolean =>
      known.foldingName === profile.foldingName &&
      known.displayName === profile.displayName &&
      known.categoryKey === profile.categoryKey;
    return this.people.meet(profile, json.id, isSame);
  }
}

function readDetails(json: Json): Omit<Profile, "team" | "hardware" | "captain"> {
  const foldingName = freeText(json.foldingUserName);
  return {
    foldingName,
    displayName: publicName(freeText(json.displayName) || foldingName) || "Unknown",
    profileLink: link(json.profileLink),
    liveStatsLink: link(json.liveStatsLink),
    categoryKey: categoryKey(json.category),
  };
}

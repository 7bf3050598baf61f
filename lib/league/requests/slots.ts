import { and, eq, ne } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { requests } from "@/db/schema/requests";
import { groupBy } from "@/lib/core/collections";
import { Refusal } from "@/lib/core/refusal";
import { listCategories, type Category } from "@/lib/league/categories/queries";
import type { Hardware } from "@/lib/league/hardware/queries";
import { checkPlacement, fullMessage, inPlace } from "@/lib/league/participants/placement";
import { listRoster, nameAll, type RosterEntry } from "@/lib/league/participants/roster";
import type { Place, Placement } from "@/lib/league/participants/schema";
import { slotKey } from "@/lib/league/participants/vacancies";
import { listTeams, type Team } from "@/lib/league/teams/queries";
import { fits } from "@/lib/scoring/hardware-kinds";
import type { Profile } from "./profile";
import { asksForSlot, listRequests } from "./store";

type Placed = Pick<Profile, "team" | "categoryKey">;

/** One team's slots in one category, given what has been approved for next month. */
export interface Slots {
  key: string;
  team: Team;
  category: Category;
  holders: RosterEntry[];
  promisedTo: Profile[];
  /** Free, and still free next month. */
  freeNow: number;
  freeNextMonth: number;
}

export function keyOf({ team, categoryKey }: Placed): string {
  return slotKey(team.id, categoryKey);
}

export function isAt(person: Placed, { teamId, categoryKey }: Place): boolean {
  return keyOf(person) === slotKey(teamId, categoryKey);
}

/** `exceptId` is a request that is being decided, whose own approval must not stand in its way. */
export async function loadSlots(db: Queryable, exceptId = 0): Promise<Slots[]> {
  const [teams, categories, roster, approved] = await Promise.all([
    listTeams(db),
    listCategories(db),
    listRoster(db),
    listRequests(db, and(eq(requests.state, "deferred"), ne(requests.id, exceptId))),
  ]);
  const going = new Set(
    approved
      .filter(({ kind }) => kind === "leave" || kind === "transfer")
      .map(({ participantId }) => participantId),
  );
  const held = groupBy(roster, keyOf);
  const promised = groupBy(
    approved.filter(asksForSlot).map(({ after }) => after),
    keyOf,
  );
  return teams.flatMap((team) =>
    categories.map((category) => {
      const key = slotKey(team.id, category.key);
      const [holders, promisedTo] = [held.get(key) ?? [], promised.get(key) ?? []];
      const staying = holders.filter(({ id }) => !going.has(id));
      const freeNextMonth = Math.max(0, category.slots - staying.length - promisedTo.length);
      const freeNow = Math.max(0, Math.min(category.slots - holders.length, freeNextMonth));
      return { key, team, category, holders, promisedTo, freeNow, freeNextMonth };
    }),
  );
}

/** Those that this hardware can take, free or not. */
export function slotsFor(all: Slots[], hardware: Hardware): Slots[] {
  return all.filter(({ category }) => category.slots > 0 && fits(hardware, category));
}

/** Those that this hardware can take, now or from next month. */
export function freeSlotsFor(all: Slots[], hardware: Hardware): Slots[] {
  return slotsFor(all, hardware).filter(({ freeNextMonth }) => freeNextMonth > 0);
}

/** Their ids. A placement that is checked as if they were leaving needs only to fit. */
export async function holdersOf(db: Queryable, place: Place): Promise<number[]> {
  return (await listRoster(db, inPlace(place))).map(({ id }) => id);
}

/** Refuses a placement that does not fit, or whose slot is taken or promised. */
export async function requireRoom(
  db: Queryable,
  placement: Placement,
  immediate: boolean,
  exceptId?: number,
): Promise<void> {
  await checkPlacement(db, placement, await holdersOf(db, placement));
  const wanted = slotKey(placement.teamId, placement.categoryKey);
  const slots = (await loadSlots(db, exceptId)).find(({ key }) => key === wanted);
  if (!slots || (immediate ? slots.freeNow : slots.freeNextMonth) > 0) return;
  const { team, category, holders, promisedTo, freeNextMonth } = slots;
  const promise =
    promisedTo.length > 0 ? ` Next month it is promised to ${nameAll(promisedTo)}.` : "";
  const advice =
    freeNextMonth > 0 ? "Choose next month, when one is free." : "Choose another slot.";
  throw new Refusal("INVALID", `${fullMessage(team.name, category, holders)}${promise} ${advice}`);
}

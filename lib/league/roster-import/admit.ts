import { groupBy } from "@/lib/core/collections";
import { nameKey } from "@/lib/core/fields";
import type { Category } from "@/lib/league/categories/queries";
import type { Hardware } from "@/lib/league/hardware/queries";
import { fullMessage } from "@/lib/league/participants/placement";
import type { RosterEntry } from "@/lib/league/participants/roster";
import type { ParticipantInput } from "@/lib/league/participants/schema";
import { slotKey } from "@/lib/league/participants/vacancies";
import { likelyCategory } from "@/lib/scoring/likely-category";
import type { CheckedRow } from "./check-row";
import { differences } from "./differences";
import type { TableRow } from "./table";

export interface Newcomer extends Omit<ParticipantInput, "teamId" | "hardwareId"> {
  line: number;
  teamName: string;
  hardware: Hardware;
}

/** A row on its way through the plan. */
export interface Candidate extends CheckedRow {
  row: TableRow;
  digest?: string;
  /** Who already has this name and passkey. */
  stored?: RosterEntry;
  differs?: boolean;
  remarks: string[];
  newcomer?: Newcomer;
}

/** Gives each sound row its slot, or a problem, in view of the site and of the other rows. */
export function admitAll(
  candidates: Candidate[],
  roster: RosterEntry[],
  categories: Category[],
): void {
  const slots: Map<string, { displayName: string }[]> = groupBy(roster, (entry) =>
    slotKey(nameKey(entry.team.name), entry.categoryKey),
  );
  const captains = new Map(
    roster.filter(({ captain }) => captain).map((entry) => [nameKey(entry.team.name), entry]),
  );
  const ownerOfName = new Map(
    roster.map((entry) => [nameKey(entry.foldingName), entry.displayName]),
  );
  const lineOfCaptain = new Map<string, number>();

  function compare(candidate: Candidate, stored: RosterEntry): void {
    const { placement, details } = differences(stored, candidate.row.cells, candidate, categories);
    const all = [...placement, ...details];
    const advice = `An import only adds people: change ${stored.displayName} on their own page`;
    candidate.differs = all.length > 0;
    if (placement.length > 0)
      candidate.problems.push({ message: `${all.join(" ")} ${advice}, or leave this row out.` });
    else if (candidate.differs) candidate.remarks.push(...details, `${advice}.`);
  }

  function place(candidate: Candidate): void {
    const { row, details, teamName, hardware, captain = false, problems, remarks } = candidate;
    if (!details || !teamName || !hardware) return;
    const team = nameKey(teamName);
    const holdersOf = ({ key }: Category): { displayName: string }[] =>
      slots.get(slotKey(team, key)) ?? [];
    const hasRoom = (category: Category): boolean => holdersOf(category).length < category.slots;
    const category = candidate.category ?? likelyCategory(hardware, categories, hasRoom);
    if (!category || !hasRoom(category)) {
      const message = category
        ? `${fullMessage(teamName, category, holdersOf(category))} Give this row another team or category.`
        : `No category takes ${hardware.displayName}. Add one under Settings, or leave this row out.`;
      problems.push({ column: "category", message });
    }
    if (captain && lineOfCaptain.has(team)) {
      const message = `Line ${lineOfCaptain.get(team)} already names this team’s captain.`;
      problems.push({ column: "captain", message });
    }
    if (!category || problems.length > 0) return;

    if (!candidate.category) remarks.push("The category follows from the hardware.");
    if (captain && captains.has(team))
      remarks.push(`Takes over as captain from ${captains.get(team)?.displayName}.`);
    const namesake = ownerOfName.get(nameKey(details.foldingName));
    if (namesake) remarks.push(`${namesake} has the same Folding name, with another passkey.`);
    else ownerOfName.set(nameKey(details.foldingName), `Line ${row.line}`);
    if (captain) lineOfCaptain.set(team, row.line);
    slots.set(slotKey(team, category.key), [...holdersOf(category), details]);
    candidate.category = category;
    const categoryKey = category.key;
    candidate.newcomer = { ...details, line: row.line, teamName, categoryKey, hardware, captain };
  }

  const lineOfDigest = new Map<string | undefined, number>();
  const waiting: Candidate[] = [];
  for (const candidate of candidates) {
    const { row, digest, stored, problems } = candidate;
    if (row.leftOut || problems.length > 0) continue;
    const twin = lineOfDigest.get(digest);
    if (twin) {
      const message = `Line ${twin} has the same Folding name and passkey. Leave one of them out.`;
      problems.push({ message });
      continue;
    }
    lineOfDigest.set(digest, row.line);
    if (stored) compare(candidate, stored);
    else waiting.push(candidate);
  }
  // Those who name a category go first, so that a likely one never takes their slot.
  waiting.sort((a, b) => Number(!a.category) - Number(!b.category)).forEach(place);
}

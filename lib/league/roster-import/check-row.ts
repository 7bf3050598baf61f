import { nameKey } from "@/lib/core/fields";
import { formatList } from "@/lib/core/format";
import type { HardwareMatcher } from "@/lib/core/hardware-match";
import type { Category } from "@/lib/league/categories/queries";
import type { Hardware } from "@/lib/league/hardware/queries";
import { misfitMessage } from "@/lib/league/participants/placement";
import {
  foldingNameProblem,
  participantSchema,
  type ParticipantInput,
} from "@/lib/league/participants/schema";
import { teamSchema } from "@/lib/league/teams/edit";
import { fits } from "@/lib/scoring/hardware-kinds";
import { columnName, looseKey, type Column } from "./columns";
import { holdsPasskey, isScientific, shown, wasTurnedIntoNumber } from "./passkeys";
import type { TableRow } from "./table";

export interface Problem {
  /** Absent if the row as a whole is at fault. */
  column?: Column;
  message: string;
}

export interface Lookups {
  identify: HardwareMatcher<Hardware>["identify"];
  hasHardware: boolean;
  categories: Category[];
  /** The name keys of those that exist. */
  teams: Set<string>;
  allowAnyFoldingName: boolean;
}

export interface CheckedRow {
  details?: Omit<ParticipantInput, "teamId" | "hardwareId" | "categoryKey" | "captain">;
  teamName?: string;
  /** Absent also where the row leaves it to the hardware. */
  category?: Category;
  hardware?: Hardware;
  /** The cards that it may be, where `hardware` is in doubt. */
  choices: Hardware[];
  /** Absent where the row does not say. */
  captain?: boolean;
  problems: Problem[];
}

export const MAX_CHOICES = 12;

const detailsSchema = participantSchema.omit({
  teamId: true,
  hardwareId: true,
  categoryKey: true,
  captain: true,
});
const YES = /^(yes\b.*|y|true|1|x|(team )?captain|ja|oui|s[ií]|wahr|vrai|[✓✔✅☑]\uFE0F?)$/u;
const NO = /^(no|no, .*|n|false|0|[-–—]|n\/a|member|nein|non|falsch|faux|[✗✘❌☐])$/u;
const NO_CATEGORY = ["", "none", "na", "notsure", "dontknow", "idontknow", "nopreference"];
/** What people put for a team when they have none, which would found one of that name. */
const NO_TEAM =
  /^([-–—?]+|n\/a|none|any( team)?|tb[acd]|no (team|preference)|not sure|(i )?don[’']?t (know|mind|care))\.?$/i;
/** A name such as "3-1" that a spreadsheet took for a date. */
const DATE_CELL = /^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d$/;
/** Lost letters, UTF-8 that was read as Western and saved again, and a formula's error. */
const GARBLED =
  /\uFFFD|(^| )\?{3,}( |$)|[a-z]\?+[a-zà-ÿ]|[ÃÂÐÑ][\u0080-\u00BF€‚ƒ„…†‡ˆ‰Š‹ŒŽ˜™š›œžŸ]|â€|^#(REF!|NAME\?|VALUE!|N\/A|ERROR!)$/;

/** By its name or key, or else by the start of either: "Nvidia", "Wild", "AMD GPUs". */
function categoriesNamed(text: string, categories: Category[]): Category[] {
  const typed = looseKey(text);
  const namesOf = ({ key, name }: Category): string[] => [key, name].map(looseKey).filter(Boolean);
  const exact = categories.filter((category) => namesOf(category).includes(typed));
  if (exact.length > 0 || typed.length < 3) return exact;
  const meant = typed.replace(/^geforce/, "nvidia").replace(/^radeon/, "amd");
  return categories.filter((category) =>
    namesOf(category).some(
      (name) => name.startsWith(meant) || (name.length >= 3 && meant.startsWith(name)),
    ),
  );
}

function hardwareProblem(typed: string, choices: Hardware[], hasHardware: boolean): string {
  if (!hasHardware)
    return "The hardware list is still empty. Import it from LARS under Hardware, then try again.";
  if (typed === "") return "Hardware is required. Give the model, such as RTX 3060.";
  const names = choices.map(({ name }) => `“${name}”`);
  if (choices.length === 0)
    return `No hardware is named “${typed}”. Try only the model number, or look up its name under Hardware.`;
  if (choices.length === 1) return `Does “${typed}” mean ${names[0]}?`;
  return `Which card is “${typed}”? The list has ${formatList(names, MAX_CHOICES)}.`;
}

function textProblems({ cells, mended = [] }: TableRow): Problem[] {
  return (["team", "displayName", "foldingName"] as const).flatMap((column) => {
    const [text, name] = [cells[column], columnName(column)];
    if (holdsPasskey(text))
      return { column, message: `${name} holds what looks like a passkey. Type it again.` };
    if (mended.includes(column)) return [];
    if (!GARBLED.test(text) && !isScientific(text) && !DATE_CELL.test(text)) return [];
    return { column, message: `${name} was garbled when the file was saved. Type it again.` };
  });
}

/** Checks a row by itself. */
export function checkRow(row: TableRow, lookups: Lookups): CheckedRow {
  const { cells } = row;
  const problems = textProblems(row);
  const fault = (column: Column | undefined, message: string | undefined): void => {
    if (message && !problems.some((problem) => problem.column === column))
      problems.push({ column, message });
  };
  if (row.overflows)
    problems.unshift({
      message:
        "This row has more cells than the header. Put quotation marks around a value that holds the separator.",
    });
  if (wasTurnedIntoNumber(cells.passkey))
    fault(
      "passkey",
      "The spreadsheet has turned this passkey into a number and lost its digits. Enter it again, in a column formatted as text.",
    );
  const details = detailsSchema.safeParse({
    ...cells,
    displayName: cells.displayName || cells.foldingName,
  });
  for (const { path, message } of details.error?.issues ?? [])
    if (path[0] !== "displayName" || cells.displayName) fault(path[0] as Column, message);
  const team = teamSchema.shape.name.safeParse(cells.team);
  if (NO_TEAM.test(cells.team) && !lookups.teams.has(nameKey(cells.team)))
    fault(
      "team",
      `“${cells.team}” names no team. Give the team that they will join, or create one of that name under Teams.`,
    );
  fault("team", team.error?.issues[0]?.message);
  fault("foldingName", foldingNameProblem(cells.foldingName, lookups.allowAnyFoldingName));

  const named = categoriesNamed(cells.category, lookups.categories);
  const category = named.length === 1 ? named[0] : undefined;
  if (!category && !NO_CATEGORY.includes(looseKey(cells.category))) {
    const names = formatList(
      (named.length > 1 ? named : lookups.categories).map(({ name }) => name),
    );
    fault("category", `Which category is “${shown(cells.category)}”? There are ${names}.`);
  }
  const { card: hardware, choices } = lookups.identify(cells.hardware);
  if (!hardware)
    fault("hardware", hardwareProblem(shown(cells.hardware), choices, lookups.hasHardware));
  else if (category && !fits(hardware, category))
    fault("category", misfitMessage(hardware, category));

  const answer = cells.captain.toLowerCase();
  const captain = answer === "" ? undefined : YES.test(answer);
  if (captain === false && !NO.test(answer))
    fault("captain", `Captain must be yes or no, not “${shown(cells.captain)}”.`);
  return {
    details: details.data,
    teamName: team.data,
    category,
    hardware,
    choices,
    captain,
    problems,
  };
}

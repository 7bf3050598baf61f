import { isNotNull } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { identities } from "@/db/schema/ledger";
import { groupBy } from "@/lib/core/collections";
import { nameKey } from "@/lib/core/fields";
import { formatList } from "@/lib/core/format";
import { listCategories, type Category } from "@/lib/league/categories/queries";
import { listHardware, type Hardware } from "@/lib/league/hardware/queries";
import { fullMessage, misfitMessage } from "@/lib/league/participants/placement";
import { publicName } from "@/lib/league/participants/public-name";
import { listRoster } from "@/lib/league/participants/roster";
import {
  foldingNameProblem,
  participantSchema,
  type ParticipantInput,
} from "@/lib/league/participants/schema";
import { slotKey } from "@/lib/league/participants/vacancies";
import { teamSchema } from "@/lib/league/teams/edit";
import { listTeams } from "@/lib/league/teams/queries";
import { credentialsDigest } from "@/lib/ledger/stints";
import type { App } from "@/lib/platform/app";
import { loadSettings } from "@/lib/platform/settings/site";
import { fits } from "@/lib/scoring/hardware-kinds";
import { looseKey } from "./columns";
import { readTable, type TableRow } from "./table";

/** A row as the preview shows it. Holds no passkey. */
export interface PreviewRow {
  line: number;
  team: string;
  displayName: string;
  foldingName: string;
  category: string;
  hardware: string;
  captain: boolean;
  status: "new" | "present" | "error";
  errors: string[];
}

export interface RosterPreview {
  rows: PreviewRow[];
  newTeams: string[];
  notes: string[];
}

export interface Newcomer extends Omit<ParticipantInput, "teamId" | "hardwareId"> {
  line: number;
  teamName: string;
  hardware: Hardware;
}

const detailsSchema = participantSchema.omit({
  teamId: true,
  hardwareId: true,
  categoryKey: true,
  captain: true,
});
const YES = ["yes", "y", "true", "1", "x", "captain", "✓", "✔"];
const NO = ["", "no", "n", "false", "0", "-", "member"];

/** A slipped column can put a passkey anywhere. */
function hidePasskeys(text: string): string {
  return text.replace(/[A-Za-z0-9]{30,}/g, "(hidden)").slice(0, 300);
}

function passkeyProblem(passkey: string): string | undefined {
  const isScientific = /^\d([.,]\d+)?e[+-]\d+$/i.test(passkey);
  // Spreadsheets keep 15 digits and pad the rest with zeros.
  const isRounded =
    /^[\d,. ]+$/.test(passkey) &&
    /0{12}$/.test(passkey.replace(/\D/g, "")) &&
    !passkey.startsWith("0");
  if (!isScientific && !isRounded) return undefined;
  return "The spreadsheet has turned this passkey into a number and lost its digits. Format the column as text and enter it again.";
}

interface Lookups {
  hardwareByName: Map<string, Hardware[]>;
  hardwareByDisplayName: Map<string, Hardware[]>;
  categories: Category[];
  allowAnyFoldingName: boolean;
}

/** Checks a row by itself. Problems go into `errors`. */
function readRow(
  { line, cells, overflows }: TableRow,
  lookups: Lookups,
  errors: string[],
): (Newcomer & { category: Category }) | undefined {
  if (overflows)
    errors.push(
      "This row has more cells than the header. Put quotation marks around a value that holds the separator.",
    );
  const mangled = passkeyProblem(cells.passkey);
  const details = detailsSchema.safeParse({
    ...cells,
    displayName: cells.displayName || cells.foldingName,
  });
  const team = teamSchema.shape.name.safeParse(cells.team);
  const issues = [...(details.error?.issues ?? []), ...(team.error?.issues ?? [])];
  errors.push(
    ...issues
      .filter((issue) => !(mangled && issue.path[0] === "passkey"))
      .map((issue) => issue.message),
  );
  const nameProblem =
    cells.foldingName && foldingNameProblem(cells.foldingName, lookups.allowAnyFoldingName);
  errors.push(...[mangled, nameProblem].flatMap((problem) => problem || []));

  const category = lookups.categories.find(({ key, name }) =>
    [key, name].map(looseKey).includes(looseKey(cells.category)),
  );
  if (!category)
    errors.push(
      `Category “${cells.category}” is none of ${formatList(lookups.categories.map(({ name }) => name))}.`,
    );
  const matches =
    lookups.hardwareByName.get(nameKey(cells.hardware)) ??
    lookups.hardwareByDisplayName.get(nameKey(cells.hardware)) ??
    [];
  const [hardware] = matches;
  if (!hardware)
    errors.push(`No hardware is named “${cells.hardware}”. Import from LARS or add it first.`);
  else if (matches.length > 1)
    errors.push(
      `“${cells.hardware}” could be ${formatList(matches.map(({ name }) => name))}. Give the full name.`,
    );
  else if (category && !fits(hardware, category)) errors.push(misfitMessage(hardware, category));
  const captain = YES.includes(cells.captain.toLowerCase());
  if (!captain && !NO.includes(cells.captain.toLowerCase()))
    errors.push(`Captain must be yes or no, not “${cells.captain}”.`);

  if (errors.length > 0 || !details.data || !team.data || !category || !hardware) return undefined;
  return {
    ...details.data,
    line,
    teamName: team.data,
    category,
    categoryKey: category.key,
    hardware,
    captain,
  };
}

/** Checks every row against the rules, the site and the rows above it, without asking upstream. */
export async function planRoster(
  app: App,
  db: Queryable,
  text: string,
): Promise<{ preview: RosterPreview; newcomers: Newcomer[] }> {
  const table = readTable(text);
  const hardware = await listHardware(db);
  const lookups = {
    hardwareByName: groupBy(hardware, (item) => nameKey(item.name)),
    hardwareByDisplayName: groupBy(hardware, (item) => nameKey(item.displayName)),
    categories: await listCategories(db),
    allowAnyFoldingName: (await loadSettings(app, db)).allowAnyFoldingName,
  };
  const roster = await listRoster(db);
  const byId = new Map(roster.map((participant) => [participant.id, participant]));
  const taken = await db
    .select({ digest: identities.digest, id: identities.participantId })
    .from(identities)
    .where(isNotNull(identities.digest));
  const byDigest = new Map(taken.map(({ digest, id }) => [digest, byId.get(id)]));
  const slots: Map<string, { displayName: string }[]> = groupBy(roster, (entry) =>
    slotKey(nameKey(entry.team.name), entry.categoryKey),
  );
  const knownTeams = new Set((await listTeams(db)).map((team) => nameKey(team.name)));
  const lineOfDigest = new Map<string, number>();
  const lineOfCaptain = new Map<string, number>();
  const newcomers: Newcomer[] = [];
  const newTeams: string[] = [];

  function admit(
    person: Newcomer & { category: Category },
    errors: string[],
  ): PreviewRow["status"] {
    const team = nameKey(person.teamName);
    const digest = credentialsDigest(app, person);
    const present = byDigest.get(digest);
    const holders = slots.get(slotKey(team, person.categoryKey)) ?? [];
    if (lineOfDigest.has(digest))
      errors.push(`Line ${lineOfDigest.get(digest)} has the same Folding name and passkey.`);
    else if (present) {
      const isSame =
        nameKey(present.team.name) === team &&
        present.categoryKey === person.categoryKey &&
        present.hardware.id === person.hardware.id;
      if (isSame) return "present";
      errors.push(
        `${present.displayName} already competes with this name and passkey, for ${present.team.name} on ${present.hardware.displayName}. An import only adds people.`,
      );
    } else if (holders.length >= person.category.slots)
      errors.push(fullMessage(person.teamName, person.category, holders));
    if (person.captain && lineOfCaptain.has(team))
      errors.push(`Line ${lineOfCaptain.get(team)} already names this team's captain.`);
    if (errors.length > 0) return "error";

    lineOfDigest.set(digest, person.line);
    if (person.captain) lineOfCaptain.set(team, person.line);
    slots.set(slotKey(team, person.categoryKey), [...holders, person]);
    if (!knownTeams.has(team)) newTeams.push(person.teamName);
    knownTeams.add(team);
    newcomers.push(person);
    return "new";
  }

  const rows = table.rows.map((row): PreviewRow => {
    const errors: string[] = [];
    const person = readRow(row, lookups, errors);
    return {
      line: row.line,
      team: hidePasskeys(row.cells.team),
      displayName: hidePasskeys(publicName(row.cells.displayName || row.cells.foldingName)),
      foldingName: hidePasskeys(row.cells.foldingName),
      category: person?.category.name ?? hidePasskeys(row.cells.category),
      hardware: person?.hardware.displayName ?? hidePasskeys(row.cells.hardware),
      captain: person?.captain ?? false,
      status: person ? admit(person, errors) : "error",
      errors: errors.map(hidePasskeys),
    };
  });
  const notes = table.ignoredHeadings.map((heading) =>
    hidePasskeys(`The column “${heading}” is not used.`),
  );
  return { preview: { rows, newTeams, notes }, newcomers };
}

import { isNotNull } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { identities } from "@/db/schema/ledger";
import { nameKey } from "@/lib/core/fields";
import { hardwareMatcher } from "@/lib/core/hardware-match";
import { listCategories } from "@/lib/league/categories/queries";
import { listHardware } from "@/lib/league/hardware/queries";
import { publicName } from "@/lib/league/participants/public-name";
import { listRoster } from "@/lib/league/participants/roster";
import { listTeams } from "@/lib/league/teams/queries";
import { credentialsDigest } from "@/lib/ledger/stints";
import type { App } from "@/lib/platform/app";
import { loadSettings } from "@/lib/platform/settings/site";
import { admitAll, type Candidate, type Newcomer } from "./admit";
import { checkRow, MAX_CHOICES, type Lookups, type Problem } from "./check-row";
import { ALL_COLUMNS } from "./columns";
import { hidePasskeys, shown } from "./passkeys";
import { LEFT_OUT_BY_CHOICE, type Cells, type TableRow } from "./table";

/** A row as the preview shows it. Holds no passkey. */
export interface PreviewRow {
  line: number;
  team: string;
  displayName: string;
  foldingName: string;
  category: string;
  hardware: string;
  captain: boolean;
  status: "new" | "present" | "differs" | "left out" | "error";
  problems: Problem[];
  remarks: string[];
  /** As they were written, for mending. */
  cells: Cells;
  /** The full names of the cards that it may be. */
  hardwareChoices: string[];
  leftOutByChoice: boolean;
  /** Who it is, if they already compete. */
  participantId?: number;
}

export interface RosterPreview {
  rows: PreviewRow[];
  newTeams: string[];
  categories: string[];
}

export function shownCells(cells: Cells): Cells {
  return Object.fromEntries(
    ALL_COLUMNS.map((column) => [column, column === "passkey" ? "" : shown(cells[column])]),
  ) as Cells;
}

export function describeProblems({ problems }: PreviewRow): string {
  return problems.map(({ message }) => message).join(" ");
}

function statusOf({ row, problems, stored, differs }: Candidate): PreviewRow["status"] {
  if (row.leftOut) return "left out";
  if (problems.length > 0) return "error";
  if (!stored) return "new";
  return differs ? "differs" : "present";
}

function previewOf(candidate: Candidate): PreviewRow {
  const { row, category, hardware, captain = false, problems, remarks, choices } = candidate;
  const cells = shownCells(row.cells);
  const inherited = row.inheritsTeam ? ["The team is taken from the row above."] : [];
  return {
    line: row.line,
    team: cells.team,
    displayName: publicName(cells.displayName || cells.foldingName),
    foldingName: cells.foldingName,
    category: category?.name ?? cells.category,
    hardware: hardware?.displayName ?? cells.hardware,
    captain,
    status: statusOf(candidate),
    problems: row.leftOut
      ? []
      : problems.map((problem) => ({ ...problem, message: hidePasskeys(problem.message) })),
    remarks: row.leftOut ? [row.leftOut] : [...inherited, ...remarks].map(hidePasskeys),
    cells,
    hardwareChoices: hardware ? [] : choices.slice(0, MAX_CHOICES).map(({ name }) => name),
    leftOutByChoice: row.leftOut === LEFT_OUT_BY_CHOICE,
    participantId: candidate.stored?.id,
  };
}

async function loadLookups(app: App, db: Queryable): Promise<Lookups> {
  const hardware = await listHardware(db);
  const matcher = hardwareMatcher(hardware);
  const answers = new Map<string, ReturnType<Lookups["identify"]>>();
  return {
    identify(text) {
      const answer = answers.get(text) ?? matcher.identify(text);
      answers.set(text, answer);
      return answer;
    },
    hasHardware: hardware.length > 0,
    categories: await listCategories(db),
    teams: new Set((await listTeams(db)).map((team) => nameKey(team.name))),
    allowAnyFoldingName: (await loadSettings(app, db)).allowAnyFoldingName,
  };
}

/** Checks every row against the rules, the site and the other rows, without asking upstream. */
export async function planRoster(
  app: App,
  db: Queryable,
  rows: TableRow[],
): Promise<{ preview: RosterPreview; newcomers: Newcomer[] }> {
  const lookups = await loadLookups(app, db);
  const roster = await listRoster(db);
  const byId = new Map(roster.map((participant) => [participant.id, participant]));
  const taken = await db
    .select({ digest: identities.digest, id: identities.participantId })
    .from(identities)
    .where(isNotNull(identities.digest));
  const byDigest = new Map(taken.map(({ digest, id }) => [digest, byId.get(id)]));

  const candidates = rows.map((row): Candidate => {
    const checked = checkRow(row, lookups);
    const digest = checked.details && credentialsDigest(app, checked.details);
    const stored = digest ? byDigest.get(digest) : undefined;
    // Which card it is was settled when they were added.
    const isSettled =
      !checked.hardware && checked.choices.some(({ id }) => id === stored?.hardware.id);
    const settled = isSettled && {
      hardware: stored?.hardware,
      problems: checked.problems.filter(({ column }) => column !== "hardware"),
    };
    return { ...checked, ...settled, row, digest, stored, remarks: [] };
  });
  admitAll(candidates, roster, lookups.categories);

  const newcomers = candidates.flatMap(({ newcomer }) => newcomer ?? []);
  const knownTeams = new Set(lookups.teams);
  const newTeams: string[] = [];
  for (const { teamName } of newcomers) {
    if (!knownTeams.has(nameKey(teamName))) newTeams.push(teamName);
    knownTeams.add(nameKey(teamName));
  }
  const categories = lookups.categories.map(({ name }) => name);
  return { preview: { rows: candidates.map(previewOf), newTeams, categories }, newcomers };
}

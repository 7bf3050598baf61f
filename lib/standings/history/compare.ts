import { matchesWords } from "@/lib/core/search";
import { loadCalendar } from "@/lib/ledger/opening";
import type { App } from "@/lib/platform/app";
import type { Month } from "@/lib/scoring/calendar";
import type { Score } from "@/lib/scoring/score";
import { sheetOfRecord } from "@/lib/standings/results/results";
import { rankSheet } from "@/lib/standings/standings";
import type { Subject } from "./gains";
import { loadRace, type Measure, type Race } from "./race";
import { loadStart } from "./start";

export const MAX_COMPARED = 6;
/** Of each kind, beside those that are chosen. */
const MAX_OFFERED = 18;

export interface Contender extends Subject {
  name: string;
  score: Score;
  /** A team's is itself. */
  team: { id: number; name: string };
}

/** What a picker lists. */
export interface Offer {
  choices: (Contender & { isChosen: boolean })[];
  /** How many the search finds, and how many of those are not listed. */
  matches: number;
  leftOut: number;
}

export interface Comparison {
  /** Everyone who can be compared in that month, best first. */
  contenders: Contender[];
  chosen: (Contender & { values: number[] })[];
  race: Race;
}

/** With nobody asked for, it compares the top three teams. */
export async function loadComparison(
  app: App,
  month: Month,
  asked: Subject[],
  measure: Measure,
): Promise<Comparison> {
  const { teams } = rankSheet(await sheetOfRecord(app.db, month));
  const members = teams
    .flatMap((team) => team.members)
    .sort((a, b) => b.score.multiplied - a.score.multiplied);
  const contenders = [
    ...teams.map(({ id, name, score }) => ({
      kind: "team" as const,
      id,
      name,
      score,
      team: { id, name },
      ownerId: id,
    })),
    // By membership, so that a mover's line ends at their score in the leaderboard.
    ...members.map((member) => ({
      kind: "participant" as const,
      id: member.participantId,
      name: member.displayName,
      score: member.score,
      team: member.team,
      ownerId: member.membershipId,
    })),
  ];
  const askedKeys = new Set(asked.map(({ kind, id }) => kind + id));
  const isAsked = ({ kind, id }: Subject): boolean => askedKeys.has(kind + id);
  const chosen =
    asked.length > 0
      ? contenders.filter(isAsked).slice(0, MAX_COMPARED)
      : contenders.slice(0, Math.min(3, teams.length));
  const ownersOf = (kind: Subject["kind"]): number[] =>
    chosen.filter((contender) => contender.kind === kind).map(({ ownerId }) => ownerId);
  const whole = (await loadCalendar(app))(month);
  const window = { ...whole, startedAt: await loadStart(app.db, whole) };
  const races = {
    team: await loadRace(app.db, window, app.clock(), "team", ownersOf("team")),
    participant: await loadRace(app.db, window, app.clock(), "membership", ownersOf("participant")),
  };
  return {
    contenders,
    race: races.team,
    chosen: chosen.map((contender) => ({
      ...contender,
      values: races[contender.kind].totalsOf(contender.ownerId, measure),
    })),
  };
}

/** The chosen of a kind, then the best of those whose name or team matches the search. */
export function offerOf(
  { contenders, chosen }: Pick<Comparison, "contenders" | "chosen">,
  kind: Subject["kind"],
  search = "",
): Offer {
  const ticked = chosen.filter((contender) => contender.kind === kind);
  const matching = contenders.filter(
    (each) => each.kind === kind && matchesWords(search, `${each.name} ${each.team.name}`),
  );
  // Or an "Al" far down the table could never be told from every Alan and Alice.
  const isExact = ({ name }: Contender): number =>
    Number(name.toLowerCase() === search.trim().toLowerCase());
  const others = matching
    .filter(({ id }) => !ticked.some((contender) => contender.id === id))
    .sort((a, b) => isExact(b) - isExact(a));
  return {
    choices: [
      ...ticked.map((contender) => ({ ...contender, isChosen: true })),
      ...others.slice(0, MAX_OFFERED).map((contender) => ({ ...contender, isChosen: false })),
    ],
    matches: matching.length,
    leftOut: Math.max(0, others.length - MAX_OFFERED),
  };
}

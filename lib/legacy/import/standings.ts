import type { Team } from "@/lib/league/teams/queries";
import { monthOf, type Month } from "@/lib/scoring/calendar";
import { isZeroScore, subtractScore, sumScores, type Score } from "@/lib/scoring/score";
import type { Catalogue, Person } from "./catalogue";
import type { Row } from "./staging";
import { parseJson, record, records, score, timestamp, type Json } from "./values";

export interface Listing {
  /** As they were in that month. */
  person: Person;
  score: Score;
  /** What the balance lacks to reach a score of zero. Only a current member can have one. */
  debt?: Score;
  /** Set for a retired entry. */
  leftAt?: number;
}

/** A month's scores as folding-stats has them: what the ledger must come to. */
export interface SourceStandings {
  month: Month;
  savedAt: number;
  teams: { team: Team; score: Score }[];
  listings: Listing[];
}

function readCategoryEntry(catalogue: Catalogue, category: string, entry: Json): Listing {
  const figures = score(entry.points, entry.multipliedPoints, entry.units);
  // Until November 2021 an entry had four names instead of a user.
  const user = entry.user ?? {
    displayName: entry.displayName,
    foldingUserName: entry.foldingName,
    team: { teamName: entry.teamName },
    hardware: {
      hardwareName: entry.hardware,
      multiplier: figures.multiplied / (figures.points || 1),
    },
  };
  return { person: catalogue.meetPerson({ ...record(user), category }), score: figures };
}

/** Each month's newest result, oldest month first. */
export function readResults(catalogue: Catalogue, rows: Row[]): Map<Month, SourceStandings> {
  const inOrder = rows.toSorted((a, b) => timestamp(a.utc_timestamp) - timestamp(b.utc_timestamp));
  const newest = new Map(
    inOrder.map((row) => [monthOf(new Date(timestamp(row.utc_timestamp))), row]),
  );
  const results = [...newest].map(([month, row]): SourceStandings => {
    const json = parseJson(row.json_result, `The result of ${month}`);
    const teams = records(json.teamLeaderboard).map((entry) => ({
      team: catalogue.meetTeam(record(entry.team ?? { teamName: entry.teamName })),
      score: score(entry.teamPoints, entry.teamMultipliedPoints, entry.teamUnits),
    }));
    const listings = Object.entries(record(json.userCategoryLeaderboard)).flatMap(
      ([category, entries]) =>
        records(entries).map((entry) => readCategoryEntry(catalogue, category, entry)),
    );
    return { month, savedAt: timestamp(row.utc_timestamp), teams, listings };
  });
  return new Map(results.map((result) => [result.month, result]));
}

export function readRetired(catalogue: Catalogue, rows: Row[]): Listing[] {
  return rows.flatMap((row) => {
    const team = catalogue.teams.items.get(Number(row.team_id));
    if (!team || catalogue.teams.gone.has(team.id)) return [];
    const known =
      catalogue.people.items.get(Number(row.user_id)) ??
      catalogue.meetPerson({
        id: row.user_id,
        displayName: row.display_username,
        team: { id: team.id },
      });
    const figures = score(row.final_points, row.final_multiplied_points, row.final_units);
    return [
      {
        person: { ...known, team, captain: false },
        score: figures,
        leftAt: timestamp(row.utc_timestamp),
      },
    ];
  });
}

/** A team's score in the running month is that of its members and its retired entries. */
export function runningStandings(
  catalogue: Catalogue,
  month: Month,
  savedAt: number,
  listings: Listing[],
): SourceStandings {
  const teams = [...catalogue.teams.items.values()].filter(
    (team) => !catalogue.teams.gone.has(team.id),
  );
  const scoreOf = (team: Team): Score =>
    sumScores(
      listings.filter(({ person }) => person.team.id === team.id).map((listing) => listing.score),
    );
  return { month, savedAt, listings, teams: teams.map((team) => ({ team, score: scoreOf(team) })) };
}

/** What a team's total holds beyond those whom the standings name: the points of people who left. */
export function unnamedScore(
  { listings }: SourceStandings,
  { team, score }: SourceStandings["teams"][number],
): Score {
  const named = listings.filter(({ person }) => person.team.id === team.id);
  return subtractScore(score, sumScores(named.map((listing) => listing.score)));
}

export function hasRoom(within: Score, score: Score): boolean {
  return Object.values(subtractScore(within, score)).every((figure) => figure >= 0);
}

/** The team that a mover left this score to: one whose total has just that much, or room for it. */
export function teamLeftWith(result: SourceStandings | undefined, score: Score, guess: Team): Team {
  if (!result || isZeroScore(score)) return guess;
  const roomy = result.teams.filter((entry) => hasRoom(unnamedScore(result, entry), score));
  const exact = roomy.filter((entry) => hasRoom(score, unnamedScore(result, entry)));
  const candidates = (exact.length > 0 ? exact : roomy).map(({ team }) => team);
  return candidates.length === 1 ? (candidates[0] ?? guess) : guess;
}

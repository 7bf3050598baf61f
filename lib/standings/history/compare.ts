import { inArray } from "drizzle-orm";
import { memberships } from "@/db/schema/roster";
import { loadCalendar } from "@/lib/ledger/opening";
import type { App } from "@/lib/platform/app";
import type { Month } from "@/lib/scoring/calendar";
import type { Score } from "@/lib/scoring/score";
import { sheetOfRecord } from "@/lib/standings/results/results";
import { rankSheet } from "@/lib/standings/standings";
import type { Subject } from "./gains";
import { loadRace, type Measure, type Race } from "./race";

export const MAX_COMPARED = 6;

export interface Contender extends Subject {
  name: string;
  score: Score;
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
      ownerId: id,
    })),
    // By membership, so that a mover's line ends at their score in the leaderboard.
    ...members.map((member) => ({
      kind: "participant" as const,
      id: member.participantId,
      name: member.displayName,
      score: member.score,
      ownerId: member.membershipId,
    })),
  ];
  const isAsked = ({ kind, id }: Subject): boolean =>
    asked.some((subject) => subject.kind === kind && subject.id === id);
  const chosen =
    asked.length > 0
      ? contenders.filter(isAsked).slice(0, MAX_COMPARED)
      : contenders.slice(0, Math.min(3, teams.length));
  const ownersOf = (kind: Subject["kind"]): number[] =>
    chosen.filter((contender) => contender.kind === kind).map(({ ownerId }) => ownerId);
  const window = (await loadCalendar(app))(month);
  const races = {
    team: await loadRace(
      app.db,
      window,
      app.clock(),
      "team",
      inArray(memberships.teamId, ownersOf("team")),
    ),
    participant: await loadRace(
      app.db,
      window,
      app.clock(),
      "membership",
      inArray(memberships.id, ownersOf("participant")),
    ),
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

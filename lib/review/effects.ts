import { inArray } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { stints } from "@/db/schema/ledger";
import { groupBy } from "@/lib/core/collections";
import type { Month } from "@/lib/scoring/calendar";
import { isZeroScore, sumScores, type Score } from "@/lib/scoring/score";
import { sheetOfRecord } from "@/lib/standings/results/results";
import type { ScoreSheet } from "@/lib/standings/sheet";
import { addToSheet, rankSheet } from "@/lib/standings/standings";

/** An amount to add to one stint's month. */
export interface Correction {
  stintId: number;
  month: Month;
  score: Score;
}

export interface TeamEffect {
  name: string;
  rankBefore: number;
  rankAfter: number;
  before: number;
  after: number;
}

/** What a change does to one month. */
export interface Effect {
  month: Month;
  /** To the scores of the people it concerns. */
  change: Score;
  /** The teams whose rank or score changes. */
  teams: TeamEffect[];
}

export type SheetSource = (month: Month) => Promise<ScoreSheet>;

/** Loads each month once, for a page of previews. */
export function sheetSource(db: Queryable): SheetSource {
  const sheets = new Map<Month, Promise<ScoreSheet>>();
  return (month) => {
    const sheet = sheets.get(month) ?? sheetOfRecord(db, month);
    sheets.set(month, sheet);
    return sheet;
  };
}

export function teamEffects(
  sheet: ScoreSheet,
  byMembership: ReadonlyMap<number, Score>,
): TeamEffect[] {
  const earlier = new Map(rankSheet(sheet).teams.map((team) => [team.id, team]));
  return rankSheet(addToSheet(sheet, byMembership))
    .teams.map((team) => {
      const { rank, score } = earlier.get(team.id) ?? team;
      return {
        name: team.name,
        rankBefore: rank,
        rankAfter: team.rank,
        before: score.multiplied,
        after: team.score.multiplied,
      };
    })
    .filter((team) => team.rankBefore !== team.rankAfter || team.before !== team.after);
}

/** Oldest month first. Months that would stay as they are have none. */
export async function effectsOf(
  db: Queryable,
  corrections: Correction[],
  sheetOf: SheetSource,
): Promise<Effect[]> {
  const rows = await db
    .select()
    .from(stints)
    .where(inArray(stints.id, [...new Set(corrections.map(({ stintId }) => stintId))]));
  const membershipOf = new Map(rows.map((stint) => [stint.id, stint.membershipId]));
  const sum = (parts: Correction[]): Score => sumScores(parts.map(({ score }) => score));
  const effects: Effect[] = [];
  for (const [month, own] of groupBy(corrections, (correction) => correction.month)) {
    const byMembership = [...groupBy(own, ({ stintId }) => membershipOf.get(stintId) ?? 0)];
    const teams = teamEffects(
      await sheetOf(month),
      new Map(byMembership.map(([id, parts]) => [id, sum(parts)])),
    );
    if (teams.length > 0 || !isZeroScore(sum(own)))
      effects.push({ month, change: sum(own), teams });
  }
  return effects.sort((a, b) => a.month.localeCompare(b.month));
}

import type { Queryable } from "@/db/client";
import type { Resolution } from "../history/period";
import { loadRace } from "../history/race";
import { loadStart } from "../history/start";
import type { Place, Scoreboard } from "./scoreboard";

export const RACE_VIEWS = ["gap", "points", "rank"] as const;
export type RaceView = (typeof RACE_VIEWS)[number];

/** More lines than this cannot be told apart. One is kept for the reader's own team. */
const MOST_LINES = 6;

export interface TeamRace {
  view: RaceView;
  resolution: Resolution;
  times: number[];
  /** By team. Null where it had no rank, since nobody had scored. */
  lines: Map<number, (number | null)[]>;
}

export function parseRaceView(text: string | undefined): RaceView {
  return RACE_VIEWS.find((view) => view === text) ?? "gap";
}

export function raceLeaders({ teams }: Scoreboard): Place[] {
  return teams.slice(0, teams.length > MOST_LINES ? MOST_LINES - 1 : MOST_LINES);
}

/** The gap is to the team that leads now, so whoever led before shows above its line. */
export async function loadTeamRace(
  db: Queryable,
  { window, now, teams, live }: Scoreboard,
  shown: readonly Place[],
  view: RaceView,
): Promise<TeamRace> {
  const leaderId = teams[0]?.id ?? 0;
  const needed = [leaderId, ...shown.map(({ id }) => id)];
  const startedAt = live ? new Date(live.startedAt) : await loadStart(db, window);
  const race = await loadRace(
    db,
    { ...window, startedAt },
    now,
    "team",
    view === "rank" ? undefined : needed,
  );
  const totalsOf = (id: number): number[] => race.totalsOf(id, "multiplied");
  const rivals = view === "rank" ? teams.map(({ id }) => totalsOf(id)) : [];
  const leader = totalsOf(leaderId);
  function valueAt(points: number, slot: number): number | null {
    if (view === "points") return points;
    if (view === "gap") return points - (leader[slot] ?? 0);
    const ahead = rivals.filter((totals) => (totals[slot] ?? 0) > points).length;
    return ahead === 0 && points === 0 ? null : ahead + 1;
  }
  return {
    view,
    resolution: race.resolution,
    times: race.times.map(Number),
    lines: new Map(shown.map(({ id }) => [id, totalsOf(id).map(valueAt)])),
  };
}

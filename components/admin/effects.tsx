import type { ReactNode } from "react";
import { count } from "@/lib/core/format";
import type { Effect } from "@/lib/review/effects";
import { monthName } from "@/lib/scoring/calendar";
import { rankAndScore, signedCount } from "./change-words";

/** A large gain can move everyone down a place. */
const TEAMS_SHOWN = 4;

/** What a step would do to the standings, month by month. */
export function Effects({ effects }: { effects: Effect[] }): ReactNode {
  if (effects.length === 0) return <p className="text-sm">No score changes.</p>;
  return effects.map(({ month, change, teams }) => {
    const ordered = teams.toSorted(
      (a, b) => Number(a.before === a.after) - Number(b.before === b.after),
    );
    const figures = [
      change.multiplied !== 0 && signedCount(change.multiplied, "multiplied point"),
      change.units !== 0 && signedCount(change.units, "WU"),
    ];
    return (
      <div key={month} className="space-y-0.5 text-sm">
        <p>
          <b className="font-semibold">{monthName(month)}</b> {figures.filter(Boolean).join(", ")}
        </p>
        <ul className="space-y-0.5 tabular-nums">
          {ordered
            .slice(0, TEAMS_SHOWN)
            .map(({ name, rankBefore, rankAfter, before, after }, index) => (
              <li key={index}>
                <bdi>{name}</bdi>:{" "}
                <span className="text-muted">{rankAndScore(rankBefore, before)} →</span>{" "}
                {rankAndScore(rankAfter, after)}
              </li>
            ))}
          {teams.length > TEAMS_SHOWN && (
            <li className="text-muted">
              {count(teams.length - TEAMS_SHOWN, "more team changes", "more teams change")} place.
            </li>
          )}
        </ul>
      </div>
    );
  });
}

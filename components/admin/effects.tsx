import type { ReactNode } from "react";
import { count, formatNumber, formatSigned, ordinal } from "@/lib/core/format";
import type { Effect } from "@/lib/review/effects";
import { monthName } from "@/lib/scoring/calendar";

function place(rank: number, points: number): string {
  return `${ordinal(rank)}, ${formatNumber(points)}`;
}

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
      change.multiplied !== 0 && `${formatSigned(change.multiplied)} multiplied points`,
      change.units !== 0 &&
        `${formatSigned(change.units)} ${Math.abs(change.units) === 1 ? "WU" : "WUs"}`,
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
                <bdi>{name}</bdi>: <span className="text-muted">{place(rankBefore, before)} →</span>{" "}
                {place(rankAfter, after)}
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

import type { ReactNode } from "react";
import { Movement } from "@/components/standings/movement";
import { boardPath } from "@/components/standings/paths";
import { Emblem } from "@/components/teams/emblem";
import { count, formatCompact, formatNumber, ordinal } from "@/lib/core/format";
import type { Neighbour, Position } from "@/lib/standings/scoreboard/position";
import { isPlaced } from "@/lib/standings/sharing/place";

function Rival({ rival, children }: { rival: Neighbour; children: string }): ReactNode {
  return (
    <li className="flex gap-2">
      <span className="min-w-9 shrink-0 text-muted tabular-nums">{ordinal(rival.rank)}</span>
      <a href={`/participants/${rival.id}`} className="name truncate">
        {rival.name}
      </a>
      <span className="figure grow text-muted">{children}</span>
    </li>
  );
}

function howToPass({ rawToPass, chase }: NonNullable<Position["above"]>): string {
  const points = `To pass them: ${count(rawToPass, "raw point")}.`;
  if (!chase) return points;
  const days = chase.overtakesInDays;
  if (days === null)
    return `${points} At their pace, score ${formatCompact(chase.neededPerDay)} a day to do it this month.`;
  return `${points} At this pace you will, ${days < 1 ? "within a day" : `in about ${count(Math.round(days), "day")}`}.`;
}

export function MyPosition({
  position,
  isRunning,
  isTeamPlaced,
}: {
  position: Position;
  isRunning: boolean;
  isTeamPlaced: boolean;
}): ReactNode {
  const { rank, movement, category, score, lastDay, above, below, team } = position;
  const placed = isPlaced(rank, score);
  return (
    <>
      <div className="flex items-end justify-between gap-3">
        <a
          href={boardPath({ board: category.key, page: category.page })}
          className="min-w-0 hover:underline"
        >
          <b className="text-2xl leading-none tracking-tight">
            {placed ? ordinal(rank) : "Unranked"}
          </b>
          <Movement places={movement} />{" "}
          <span className="inline-block max-w-full text-muted">{`${placed ? `of ${formatNumber(category.size)} ` : ""}in ${category.name}`}</span>
        </a>
        <p className="figure shrink-0">
          <b>{formatNumber(score)}</b>
          {lastDay !== null && (
            <span className="sub">{`+${formatCompact(lastDay)} in 24 hours`}</span>
          )}
        </p>
      </div>
      {placed && (above || below) && (
        <ul className="space-y-0.5 border-t border-line pt-2">
          {above && <Rival rival={above}>{`${formatCompact(above.gap)} ahead`}</Rival>}
          {above && isRunning && <li className="sub">{howToPass(above)}</li>}
          {below && (
            <Rival rival={below}>
              {below.gap ? `${formatCompact(below.gap)} behind` : "level"}
            </Rival>
          )}
        </ul>
      )}
      <p className="sub flex items-center border-t border-line pt-2">
        <Emblem look={team.look} />
        <a href={`/teams/${team.id}`} className="name truncate text-ink">
          {team.name}
        </a>
        {isTeamPlaced && (
          <span className="figure grow pl-2">{`${ordinal(team.rank)} of ${count(team.outOf, "team")}`}</span>
        )}
      </p>
    </>
  );
}

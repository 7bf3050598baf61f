import type { ReactNode } from "react";
import { NameLink } from "@/components/ui/link";
import { OnPhones, Table } from "@/components/ui/table";
import { count, formatCompact, formatNumber } from "@/lib/core/format";
import type { TeamMomentum } from "@/lib/standings/momentum";
import type { TeamStanding } from "@/lib/standings/standings";
import { RANK_COLUMN, RawOnPhones, SCORE_COLUMNS } from "./score-columns";

function Movement({ places }: { places?: number | null }): ReactNode {
  if (!places) return null;
  const label = `${places > 0 ? "Up" : "Down"} ${count(Math.abs(places), "place")} in 24 hours`;
  return (
    <span
      role="img"
      aria-label={label}
      title={label}
      className={`ml-1.5 text-xs font-semibold whitespace-nowrap ${places > 0 ? "text-good" : "text-bad"}`}
    >
      {`${places > 0 ? "▲" : "▼"}${Math.abs(places)}`}
    </span>
  );
}

function gap(points: number): string {
  return points === 0 ? "–" : formatNumber(points);
}

function scoreWithGaps({ score, gapToLeader, gapToNext }: TeamStanding): ReactNode {
  return (
    <>
      <b className="font-semibold">{formatNumber(score.multiplied)}</b>
      {gapToLeader > 0 && <OnPhones>{`${formatCompact(gapToLeader)} to leader`}</OnPhones>}
      {gapToNext > 0 && gapToNext !== gapToLeader && (
        <OnPhones>{`${formatCompact(gapToNext)} to next`}</OnPhones>
      )}
    </>
  );
}

export function TeamTable({
  teams,
  momentum,
}: {
  teams: TeamStanding[];
  momentum?: Map<number, TeamMomentum>;
}): ReactNode {
  return (
    <Table<TeamStanding>
      label="Team leaderboard"
      rows={teams}
      columns={[
        RANK_COLUMN,
        {
          header: "Team",
          kind: "name",
          cell: (team) => (
            <>
              <NameLink kind="team" id={team.id}>
                {team.name}
              </NameLink>
              <Movement places={momentum?.get(team.id)?.movement} />
              <RawOnPhones score={team.score} />
            </>
          ),
        },
        { header: "Multiplied", kind: "figure", cell: scoreWithGaps },
        ...SCORE_COLUMNS.slice(1),
        {
          header: "Gap to leader",
          kind: "figure",
          wide: true,
          cell: (team) => gap(team.gapToLeader),
        },
        { header: "Gap to next", kind: "figure", wide: true, cell: (team) => gap(team.gapToNext) },
      ]}
    />
  );
}

import type { ReactNode } from "react";
import { Emblem } from "@/components/teams/emblem";
import { formatCompact, formatList, formatNumber, truncate } from "@/lib/core/format";
import { TEAM_COLOURS } from "@/lib/core/team-look";
import type { TeamRow } from "@/lib/standings/scoreboard/rows";

interface HeadlineProps {
  state: string;
  title: string;
  /** Best first. */
  teams: TeamRow[];
  isFinal: boolean;
  /** Beside the title. */
  aside?: ReactNode;
  /** How much of the month has passed, from 0 to 1. */
  progress?: number;
  children?: ReactNode;
}

function verdict([first, second]: TeamRow[], leaders: TeamRow[], isFinal: boolean): string {
  if (!first || leaders.length === 0)
    return isFinal ? "Nobody scored." : "The first points will name a leader.";
  const score = formatNumber(first.score.multiplied);
  if (leaders.length > 1) return `${isFinal ? "Joint winners" : "Level in the lead"} on ${score}`;
  if (!second) return `${isFinal ? "Winner" : "Leading"} with ${score}`;
  const [margin, rival] = [formatCompact(second.gapToLeader), truncate(second.name, 30)];
  return isFinal ? `Beat ${rival} by ${margin}` : `Leading ${rival} by ${margin}`;
}

/** Who leads and by how much, in the leader's colour. */
export function Headline({
  state,
  title,
  teams,
  isFinal,
  aside,
  progress,
  children,
}: HeadlineProps): ReactNode {
  const leaders = teams.filter(({ rank, score }) => rank === 1 && score.multiplied > 0);
  const sole = leaders.length === 1 ? leaders[0] : undefined;
  const names =
    leaders.length > 3
      ? "Several teams"
      : formatList(leaders.map(({ name }) => truncate(name, 50)));
  return (
    <section
      className="headline"
      style={{ backgroundColor: sole?.look.colour ?? TEAM_COLOURS.grey }}
    >
      <div className="flex items-start justify-between gap-4">
        <div>
          <p className="text-xs font-semibold tracking-wider uppercase">{state}</p>
          <h1 className="text-lg leading-tight font-bold sm:text-xl">{title}</h1>
        </div>
        {aside}
      </div>
      <div className="flex items-center gap-3 text-2xl sm:gap-4 sm:text-4xl">
        <Emblem look={sole?.look} />
        <p className="min-w-0">
          <b className="line-clamp-2 leading-tight wrap-anywhere font-extrabold tracking-tight">
            {sole ? (
              <a href={`/teams/${sole.id}`} className="hover:underline">
                <bdi>{names}</bdi>
              </a>
            ) : (
              names || (isFinal ? "No winner" : "No points yet")
            )}
          </b>
          <span className="block text-sm sm:text-base">{verdict(teams, leaders, isFinal)}</span>
        </p>
      </div>
      <div className="space-y-1.5 text-xs">
        {progress !== undefined && (
          <div className="h-1 rounded-full bg-white/30">
            <div
              className="h-1 rounded-full bg-white"
              style={{ width: `${Math.round(100 * progress)}%` }}
            />
          </div>
        )}
        {children}
      </div>
    </section>
  );
}

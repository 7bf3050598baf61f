import type { ReactElement } from "react";
import { count, formatNumber, ordinal } from "@/lib/core/format";
import type { EventCard } from "@/lib/events/sharing";
import type { BoardCard } from "@/lib/standings/sharing/card";
import { Box, EmblemTile, wash, Words } from "./image-parts";
import { MARGIN, Scoreboard } from "./images";
import { fit, isLegible, legibleName } from "./lettering";
import { PALETTE } from "./palette";

const { panel, line, muted, text } = PALETTE;

type Leader = BoardCard["leaders"][number];

interface Props {
  leaders: Leader[];
  accent: string;
}

function Points({
  leader: { rank, points },
  size,
  accent,
}: {
  leader: Pick<Leader, "rank" | "points">;
  size: number;
  accent: string;
}): ReactElement {
  return <Words text={formatNumber(points)} size={size} colour={rank === 1 ? accent : text} bold />;
}

/** One team or two, face to face. */
function Match({ leaders, accent }: Props): ReactElement {
  const scoreSize = Math.min(
    ...leaders.map(({ points }) => fit(formatNumber(points), 480, 80, 24).size),
  );
  return (
    <Box flexGrow={1}>
      {leaders.map(({ id, name, look, rank, points }, index) => (
        <Box
          key={id}
          flexGrow={1}
          flexBasis={0}
          flexDirection="column"
          alignItems="center"
          justifyContent="center"
          backgroundImage={wash(look.colour, index === 0 ? "to right" : "to left")}
          borderBottom={`8px solid ${look.colour}`}
        >
          <EmblemTile look={look} size={168} />
          <Box height={96} marginTop={8} alignItems="center">
            <Words {...fit(name, 520, 54, 34)} bold />
          </Box>
          <Points leader={{ rank, points }} size={scoreSize} accent={accent} />
          {points > 0 && <Words text={ordinal(rank)} size={26} colour={muted} label />}
        </Box>
      ))}
      {leaders.length === 2 && (
        <Box position="absolute" top={110} left={0} width="100%" justifyContent="center">
          <Words text="vs" size={44} colour={muted} label />
        </Box>
      )}
    </Box>
  );
}

/** Each row is washed in its team's colour as far as its share of the leader's points. */
function Ladder({ leaders, accent }: Props): ReactElement {
  const best = Math.max(1, ...leaders.map(({ points }) => points));
  const scoreSize = fit(formatNumber(best), 340, 48, 24).size;
  return (
    <Box flexGrow={1} flexDirection="column">
      {leaders.map(({ id, name, look, rank, points }) => (
        <Box key={id} flexGrow={1} borderBottom={`2px solid ${line}`}>
          <Box
            position="absolute"
            top={0}
            left={0}
            height="100%"
            width={`${(100 * points) / best}%`}
            background={`${look.colour}38`}
          />
          <Box width={12} background={look.colour} />
          <Box flexGrow={1} padding={`0 ${MARGIN}px 0 28px`} alignItems="center" gap={24}>
            <Box width={48} justifyContent="center">
              <Words text={String(rank)} size={44} colour={rank === 1 ? accent : muted} bold />
            </Box>
            <EmblemTile look={look} size={64} />
            <Box flexGrow={1}>
              <Words {...fit(name, 590, 44, 32)} bold />
            </Box>
            <Points leader={{ rank, points }} size={scoreSize} accent={accent} />
          </Box>
        </Box>
      ))}
    </Box>
  );
}

function summaryOf({
  leaders: [first, second],
  teamCount,
  state,
  noun = "team",
  unit,
}: BoardCard): string {
  if (!first) return "Folding@home team competition";
  const teams = count(teamCount, noun);
  if (first.points === 0) return `${teams} · No ${unit ?? "points"} yet`;
  if (!second) return teams;
  const gap = first.points - second.points;
  if (gap === 0) return `${teams} · Level at the top`;
  return `${teams} · ${state === "final" ? "Won by" : "A lead of"} ${count(gap, unit ?? "point", unit)}`;
}

export function BoardPreview({
  board,
  accent,
}: {
  board: EventCard;
  accent: string;
}): ReactElement {
  const { poster, noun = "team" } = board;
  const leaders = board.leaders.map((team) => ({
    ...team,
    name: legibleName({ kind: noun === "team" ? "team" : "participant", ...team }),
  }));
  const title = poster ? (isLegible(poster.title) ? poster.title : "Event") : "No teams yet";
  const Body = leaders.length > 2 ? Ladder : Match;
  return (
    <Scoreboard banner={board} accent={accent}>
      {leaders.length > 0 ? (
        <Body leaders={leaders} accent={accent} />
      ) : (
        <Box
          flexGrow={1}
          flexDirection="column"
          alignItems="center"
          justifyContent="center"
          gap={20}
        >
          <Words {...fit(title, 1060, poster ? 110 : 72, 44)} bold />
          {poster && <Words {...fit(poster.subtitle, 1060, 40, 28)} colour={accent} />}
        </Box>
      )}
      <Box height={64} alignItems="center" justifyContent="center" background={panel}>
        <Words text={poster?.footer ?? summaryOf(board)} size={24} colour={muted} label />
      </Box>
    </Scoreboard>
  );
}

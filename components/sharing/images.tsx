import type { ReactElement, ReactNode } from "react";
import { formatCompact, formatNumber, ordinal } from "@/lib/core/format";
import type { Banner, Card, Place } from "@/lib/standings/sharing/card";
import { isPlaced } from "@/lib/standings/sharing/place";
import type { MonthState } from "@/lib/standings/status";
import { BADGE, badgeLines } from "./badge-layout";
import { Box, EmblemTile, wash, Words } from "./image-parts";
import { drawable, fit, isLegible, legibleName } from "./lettering";
import { PALETTE } from "./palette";

export const PREVIEW_SIZE = { width: 1200, height: 630 };
export const MARGIN = 56;

const { background, panel, line, muted } = PALETTE;

const STATE_NAMES: Record<MonthState, string> = {
  upcoming: "Upcoming",
  running: "Live",
  provisional: "Provisional",
  final: "Final",
};

function legibleSite(site: string): string {
  return isLegible(site) ? drawable(site) : "Folding League";
}

function legibleCard(card: Card): Card {
  const { site, team, detail } = card;
  return {
    ...card,
    site: legibleSite(site),
    name: legibleName(card),
    team: team && { ...team, name: legibleName({ kind: "team", ...team }) },
    detail: detail.split(" · ").filter(isLegible).join(" · "),
  };
}

export function BadgeImage({ card, accent }: { card: Card; accent: string }): ReactElement {
  const { colour } = card.look;
  const band = { position: "absolute", top: 0, height: "100%" } as const;
  return (
    <Box
      width="100%"
      height="100%"
      background={background}
      borderRadius={BADGE.radius}
      overflow="hidden"
    >
      <Box {...band} left={0} width={BADGE.panelX} backgroundImage={wash(colour)} />
      <Box {...band} left={0} width={BADGE.stripe} background={colour} />
      <Box {...band} left={BADGE.panelX} right={0} background={panel} />
      <Box position="absolute" left={BADGE.emblem.x} top={BADGE.emblem.y}>
        <EmblemTile look={card.look} size={BADGE.emblem.size} />
      </Box>
      {badgeLines(legibleCard(card), accent).map(({ x, width, centred, baseline, ...words }) => (
        <Box
          key={`${x} ${baseline}`}
          position="absolute"
          left={x}
          top={baseline - words.size}
          width={width}
          justifyContent={centred ? "center" : "flex-start"}
        >
          <Words {...words} />
        </Box>
      ))}
    </Box>
  );
}

/** The frame of every link preview. */
export function Scoreboard({
  banner,
  accent,
  children,
}: {
  banner: Banner;
  accent: string;
  children: ReactNode;
}): ReactElement {
  return (
    <Box flexDirection="column" width="100%" height="100%" background={background}>
      <Box
        height={100}
        padding={`0 ${MARGIN}px`}
        alignItems="center"
        gap={24}
        background={panel}
        borderBottom={`4px solid ${accent}`}
      >
        <Box flexGrow={1}>
          <Words {...fit(legibleSite(banner.site), 590, 38, 28)} bold />
        </Box>
        <Words text={banner.month} size={30} colour={muted} />
        <Box padding="6px 16px" borderRadius={8} background={accent}>
          <Words text={STATE_NAMES[banner.state]} size={22} colour={panel} bold label />
        </Box>
      </Box>
      {children}
    </Box>
  );
}

type Figure = [label: string, value: string, width: number];

function figuresOf({ rank, outOf, score, margin }: Place, unit?: string): Figure[] {
  const figures: Figure[] = [
    [
      `Rank (of ${formatNumber(outOf)})`,
      isPlaced(rank, score.multiplied) ? ordinal(rank) : "–",
      300,
    ],
    [unit ?? "Points", formatNumber(score.multiplied), 600],
  ];
  if (margin)
    figures.push([margin > 0 ? "Ahead by" : "Behind 1st", formatCompact(Math.abs(margin)), 300]);
  // Credit comes without a count of WUs.
  else if (!unit) figures.push(["WUs", formatNumber(score.units), 300]);
  return figures;
}

export function CardPreview({ card, accent }: { card: Card; accent: string }): ReactElement {
  const { name, look, team, detail, place } = legibleCard(card);
  const width = 830;
  return (
    <Scoreboard banner={card} accent={accent}>
      <Box
        flexGrow={1}
        padding={`0 ${MARGIN}px`}
        alignItems="center"
        gap={44}
        backgroundImage={wash(look.colour)}
      >
        <EmblemTile look={look} size={200} />
        <Box flexDirection="column" gap={4}>
          <Words {...fit(name, width, 96, 52)} bold />
          {team && <Words {...fit(team.name, width, 40, 32)} />}
          {detail && <Words {...fit(detail, width, 32, 26)} colour={muted} />}
        </Box>
      </Box>
      <Box
        height={200}
        alignItems="center"
        justifyContent="center"
        background={panel}
        borderTop={`8px solid ${look.colour}`}
      >
        {!place && <Words text="Not competing" size={56} colour={muted} />}
        {(place ? figuresOf(place, card.unit) : []).map(([label, value, cell], index) => (
          <Box
            key={label}
            width={cell}
            flexDirection="column"
            alignItems="center"
            borderLeft={`2px solid ${index > 0 ? line : panel}`}
          >
            <Words text={label} size={24} colour={muted} label />
            <Box height={100} alignItems="center">
              <Words
                {...fit(value, cell - 56, 80, 24)}
                colour={index === 0 ? accent : PALETTE.text}
                bold
              />
            </Box>
          </Box>
        ))}
      </Box>
    </Scoreboard>
  );
}

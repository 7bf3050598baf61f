import { formatNumber } from "@/lib/core/format";
import { BADGE_SIZE, type Card } from "@/lib/standings/sharing/card";
import { describePlace } from "@/lib/standings/sharing/place";
import { fit, type Fitted } from "./lettering";
import { PALETTE } from "./palette";

// One layout for the SVG and the PNG: the emblem, three lines of words, and the score panel.

export const BADGE = { radius: 10, stripe: 5, emblem: { x: 15, y: 14, size: 44 }, panelX: 304 };

const WORDS = { x: 69, width: 229, centred: false };
const PANEL = { x: BADGE.panelX + 6, width: BADGE_SIZE.width - BADGE.panelX - 12, centred: true };

/** The SVG is drawn in the reader's font, whose bold may be this much wider. */
const BOLD_WIDTH = 1.12;

export interface BadgeLine extends Fitted {
  x: number;
  width: number;
  centred: boolean;
  baseline: number;
  colour: string;
  bold?: boolean;
}

export function badgeLines(card: Card, accent: string): BadgeLine[] {
  const { site, team, name, detail, place, month, unit = "pts" } = card;
  const { text, muted } = PALETTE;
  const line = (
    box: typeof WORDS,
    baseline: number,
    colour: string,
    words: string,
    largest: number,
    smallest?: number,
  ): BadgeLine => {
    const bold = largest > 11;
    const width = box.width / (bold ? BOLD_WIDTH : 1);
    return { ...box, baseline, colour, bold, ...fit(words, width, largest, smallest) };
  };
  const top = team ? `${fit(site, 150, 10).text} · ${team.name}` : site;
  const score = place
    ? [
        line(
          PANEL,
          27,
          accent,
          describePlace(place.rank, place.outOf, place.score.multiplied),
          19,
          10,
        ),
        line(PANEL, 46, text, `${formatNumber(place.score.multiplied)} ${unit}`, 14, 8),
      ]
    : [line(PANEL, 39, text, "Not competing", 13, 10)];
  return [
    line(WORDS, 19, muted, top, 10),
    line(WORDS, 42, text, name, 20, 13),
    line(WORDS, 60, muted, detail, 11, 9),
    ...score,
    line(PANEL, 61, muted, month, 10),
  ].filter((each) => each.text);
}

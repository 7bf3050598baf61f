import type { Queryable } from "@/db/client";
import { formatCompact, formatNumber, ordinal } from "@/lib/core/format";
import { spanOf } from "@/lib/events/event";
import { entrantPath } from "@/lib/events/paths";
import { loadPlace, type Neighbour, type Place } from "@/lib/events/standings";
import { shownName } from "@/lib/events/shown-name";
import { amountIn } from "@/lib/events/words";
import type { Entered } from "./find";
import { outlookOf } from "./outlook";

export interface Rival {
  rank: string;
  name: string;
  path: string;
  gap: string;
}

/** Where an entrant stands, in words. So the browser needs no code to word it for "This is me". */
export interface EntrantPosition {
  name: string;
  path: string;
  rank: string;
  outOf: string;
  score: string;
  rivals: Rival[];
  /** What to do next. */
  advice: string[];
}

function rivalOf(neighbour: Neighbour | null, side: string): Rival | [] {
  if (!neighbour) return [];
  const { rank, name, gap } = neighbour;
  return {
    rank: ordinal(rank),
    name: shownName(name),
    path: entrantPath(neighbour),
    gap: gap ? `${formatCompact(gap)} ${side}` : "level",
  };
}

export function rivalsAt({ above, below }: Omit<Place, "rank">): Rival[] {
  return [rivalOf(above, "ahead"), rivalOf(below, "behind")].flat();
}

/** Null for someone who is not ranked. */
export async function findPlace(db: Queryable, { entrant }: Entered): Promise<Place | null> {
  return entrant.isListed && entrant.points > 0 ? loadPlace(db, entrant) : null;
}

export function describePosition(
  entered: Entered,
  place: Place | null,
  now: Date,
): EntrantPosition {
  const { event, entrant } = entered;
  const outlook = outlookOf(entered, now);
  const isOn = now.getTime() < spanOf(event).countsUntil;
  const advice = [
    isOn && place?.above && `To move up: ${amountIn(event, place.above.gap + 1)}.`,
    outlook &&
      (outlook.verdict === "qualified" ? outlook.answer : `Can I still qualify? ${outlook.answer}`),
  ];
  return {
    name: shownName(entrant.name),
    path: entrantPath(entrant),
    rank: place
      ? ordinal(place.rank)
      : entrant.isDisqualified
        ? "Disqualified"
        : now < event.startsAt
          ? "Signed up"
          : "Unranked",
    outOf: place ? `of ${formatNumber(event.summary.entrants)}` : "",
    score: amountIn(event, entrant.points),
    rivals: place ? rivalsAt(place) : [],
    advice: advice.flatMap((line) => line || []),
  };
}

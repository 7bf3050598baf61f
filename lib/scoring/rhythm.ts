import { elapsedMs, HOUR_MS } from "@/lib/core/time";

/** A lifetime total at one time. Lists of them are oldest first. */
export interface Sample {
  at: Date;
  points: number;
}

const GAPS_TO_JUDGE = 3;
/** With this many, the longest is taken for a one-off, such as a holiday. */
const GAPS_TO_SPARE_ONE = 8;
const TIMES_USUAL = 2.5;
const AT_LEAST_MORE_MS = 6 * HOUR_MS;
/** Someone else's credit shows that Folding@home was at work for at most this long before it. */
const VOUCHES_FOR_MS = 3 * HOUR_MS;

/** Each new highest total, with the reading before it. */
function risesOf(samples: Sample[]): { at: Date; previousAt: Date }[] {
  let highest = 0;
  return samples.flatMap(({ at, points }, index) => {
    const previous = samples[index - 1];
    const rose = highest > 0 && points > highest;
    highest = Math.max(highest, points);
    return previous && rose ? [{ at, previousAt: previous.at }] : [];
  });
}

/** The longest wait between credits that is normal for a card, nights off included. None without enough history. */
export function usualWaitMs(samples: Sample[]): number | undefined {
  const rises = risesOf(samples);
  // Only the time that it was seen standing still: missed readings say nothing about the card.
  const gaps = rises
    .flatMap(({ previousAt }, index) => {
      const earlier = rises[index - 1];
      return earlier ? [elapsedMs(earlier.at, previousAt) + HOUR_MS] : [];
    })
    .sort((a, b) => b - a);
  return gaps.length < GAPS_TO_JUDGE ? undefined : gaps[gaps.length < GAPS_TO_SPARE_ONE ? 0 : 1];
}

/** When any of these cards was credited, oldest first. */
export function creditTimes(cards: Sample[][]): Date[] {
  return cards
    .flatMap((samples) => risesOf(samples).map(({ at }) => at))
    .sort((a, b) => elapsedMs(b, a));
}

/** The shortest silence that can count as a stop. */
export const SHORTEST_STOP_MS = HOUR_MS + AT_LEAST_MORE_MS;

/**
 * Whether a silence is far too long for this card. It counts only the time in which Folding@home
 * was crediting others, so an outage or a stall adds next to nothing, however long it lasts.
 */
export function isStop(
  silence: { from: Date; until: Date },
  usualMs: number,
  othersCredited: Date[],
): boolean {
  const within = othersCredited.filter((at) => at > silence.from && at <= silence.until);
  const countedMs = within.reduce(
    (sum, at, index) =>
      sum + Math.min(elapsedMs(within[index - 1] ?? silence.from, at), VOUCHES_FOR_MS),
    0,
  );
  return countedMs >= Math.max(TIMES_USUAL * usualMs, usualMs + AT_LEAST_MORE_MS);
}

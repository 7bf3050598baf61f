import type { Figure, Question, Track } from "./facts";
import { STUCK_AFTER_MS } from "./spikes";
import { allowance, restart, type Sample } from "./track";

/** A reading below the mark. */
export interface Low extends Sample {
  index: number;
  value: number;
}

/** The first lows that form one rising total. Zeros and stray replies are left out. */
function risingChain(figure: Figure, track: Track, lows: readonly Low[]): Low[] {
  const real = lows.filter(({ value }) => value > 0);
  const follows = (low: Low, next: Low): boolean =>
    next.value >= low.value &&
    next.value - low.value <= allowance(figure, restart(track, low.at, low.value), next);
  const anchor =
    real.find((low, position) =>
      real.slice(position + 1, position + 3).some((next) => follows(low, next)),
    ) ??
    real[0] ??
    lows[0];
  const chain = anchor ? [anchor] : [];
  for (const next of real) {
    const last = chain.at(-1);
    if (last && next.at > last.at && follows(last, next)) chain.push(next);
  }
  return chain;
}

/**
 * The question that a run of lows raises. If it ended at `end`, it raises one only where the
 * total climbed back by itself: the amount removed is then missing from the score.
 */
export function dropQuestion(
  figure: Figure,
  track: Track,
  lows: readonly Low[],
  end?: { at: number; value: number },
): Question | undefined {
  const chain = risingChain(figure, track, lows);
  const [first, anchor, last] = [lows[0], chain[0], chain.at(-1)];
  if (!first || !anchor || !last) return undefined;
  const amount = track.mark - anchor.value;
  const risingSince = chain.find(({ value }) => value > anchor.value)?.at;
  if (end) {
    const hasClimbed =
      risingSince !== undefined &&
      end.at - first.at >= STUCK_AFTER_MS &&
      end.value - last.value < amount;
    if (!hasClimbed) return undefined;
  }
  return {
    kind: "drop",
    figure,
    at: first.at,
    since: track.settledAt,
    until: anchor.at,
    before: track.mark,
    amount,
    units: null,
    risingSince,
    healed: end !== undefined,
  };
}

import type { Figure, Question, Track } from "./facts";
import { STUCK_AFTER_MS } from "./spikes";
import { allowance, restart, type Sample } from "./track";

/** A reading below the mark. */
export interface Low extends Sample {
  index: number;
  value: number;
}

/** The lows that form one rising total, oldest first. Zeros and stray replies are left out. */
function risingChain(figure: Figure, track: Track, lows: readonly Low[]): Low[] {
  const chain: Low[] = [];
  for (const low of lows.filter(({ value }) => value > 0).toReversed()) {
    const next = chain.at(-1);
    const step = next ? next.value - low.value : 0;
    if (step >= 0 && step <= allowance(figure, restart(track, low.at, low.value), next ?? low))
      chain.push(low);
  }
  return chain.length > 0 ? chain.reverse() : lows.slice(0, 1);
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

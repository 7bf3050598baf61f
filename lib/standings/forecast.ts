export interface Runner {
  name: string;
  score: number;
  /** Multiplied points a day, or null without enough data. */
  pace: number | null;
}

export interface Forecast {
  projected: number | null;
  /** About the nearest team with a higher score. */
  chase: {
    name: string;
    /** Only if it falls within the month. */
    overtakesInDays: number | null;
    /** The daily points that would draw level by the month's end. */
    neededPerDay: number;
  } | null;
}

export function forecast(runner: Runner, above: Runner | undefined, daysLeft: number): Forecast {
  if (runner.pace === null || daysLeft <= 0) return { projected: null, chase: null };
  const projected = Math.round(runner.score + runner.pace * daysLeft);
  if (!above || above.pace === null) return { projected, chase: null };
  const gap = above.score - runner.score;
  const days = gap / (runner.pace - above.pace);
  return {
    projected,
    chase: {
      name: above.name,
      overtakesInDays: days > 0 && days <= daysLeft ? days : null,
      neededPerDay: Math.ceil(above.pace + gap / daysLeft),
    },
  };
}

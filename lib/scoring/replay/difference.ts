import type { Line } from "./facts";

/** The lines that turn `stored` into `wanted`, in order of time. None is empty. */
export function difference(wanted: readonly Line[], stored: readonly Line[]): Line[] {
  const sums = new Map<string, Line>();
  const add = (line: Line, sign: number): void => {
    const key = `${line.readingAt} ${line.at} ${line.stintId ?? line.reason} ${line.estimated}`;
    const { points = 0, units = 0 } = sums.get(key) ?? {};
    sums.set(key, {
      ...line,
      points: points + sign * line.points,
      units: units + sign * line.units,
    });
  };
  for (const line of stored) add(line, -1);
  for (const line of wanted) add(line, 1);
  return [...sums.values()]
    .filter(({ points, units }) => points !== 0 || units !== 0)
    .sort((a, b) => a.at - b.at);
}

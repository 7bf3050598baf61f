import type { Figure } from "@/lib/scoring/replay/facts";
import type { Lookup, Reply, StartingReply, StatsEndpoint } from "@/lib/sources/types";
import { followRows, type BonusRows } from "./bonus-rows";
import { offsetFor, spliceTotal, UNSPLICED, type Known, type Splice } from "./splice";

/** What keeps the stored readings of a name + passkey one series, however upstream reports them. */
export interface Series extends Partial<Record<Figure, Splice>> {
  bonus?: BonusRows;
}

/** A reply as upstream gave it. */
export interface RawReply extends Reply {
  endpoint: StatsEndpoint;
  other?: Lookup<Reply>;
}

/** Totals that compare with stored readings. With `raw`, the counter works them out afresh. */
export interface SeriesReply extends Pick<Reply, "points" | "units"> {
  raw?: RawReply;
}

/** With a series, these totals are already part of it. */
export type SeriesStart = StartingReply & { series?: Series };

const MOST_UNITS = 2 ** 31 - 1;

export function startSeries({ series, endpoint = "stats", units, unitRows }: SeriesStart): Series {
  if (series) return series;
  if (endpoint === "user")
    return { points: { endpoint, offset: 0 }, units: { endpoint, offset: 0 } };
  return unitRows ? { bonus: { rows: unitRows, count: units } } : {};
}

/** Whether it has yet to go over to this endpoint, for which both must be read. */
export function isSwitching(series: Series, endpoint: StatsEndpoint): boolean {
  return [series.points, series.units].some((splice = UNSPLICED) => splice.endpoint !== endpoint);
}

/** The one count that /bonus's rows come to. */
function countBonus(
  { bonus, units: splice = UNSPLICED }: Series,
  { units, unitRows }: Reply,
  known: Known,
): [count: number | null, bonus: BonusRows | undefined] {
  if (!units || !(bonus || unitRows)) return [units, bonus];
  const offset = offsetFor(splice, "stats");
  const count = offset === undefined ? units : known.floor - offset;
  const followed = followRows(bonus ?? { rows: [count], count }, unitRows ?? [units]);
  return [Math.max(0, followed.count), followed];
}

/** The totals to store for a reply, and the series after it. */
export function extendSeries(
  before: Series,
  raw: RawReply,
  at: number,
  known: Record<Figure, Known>,
): [SeriesReply, Series] {
  const { endpoint } = raw;
  const other = raw.other?.ok ? raw.other.value : undefined;
  const fromStats = endpoint === "stats" ? raw : other;
  const [count, bonus] = fromStats
    ? countBonus(before, fromStats, known.units)
    : [null, before.bonus];
  const [total, otherTotal] =
    endpoint === "stats" ? [count, other?.units ?? null] : [raw.units, count];

  const [points, pointSplice] = spliceTotal(
    before.points ?? UNSPLICED,
    { at, endpoint, total: raw.points, otherTotal: other?.points ?? null },
    known.points,
  );
  const [units, unitSplice] = spliceTotal(
    before.units ?? UNSPLICED,
    { at, endpoint, total, otherTotal },
    known.units,
  );
  const isPlain = ({ endpoint, offset, standIn }: Splice): boolean =>
    endpoint === "stats" && offset === 0 && !standIn;
  return [
    { points: points ?? 0, units: units && Math.min(MOST_UNITS, units) },
    {
      ...(!isPlain(pointSplice) && { points: pointSplice }),
      ...(!isPlain(unitSplice) && { units: unitSplice }),
      // Rows that are no longer read would be out of date when they next are.
      ...(bonus && offsetFor(unitSplice, "stats") !== undefined && { bonus }),
    },
  ];
}

/** The same series, with every total of points moved by so much. */
export function shiftPoints(series: Series, by: number): Series {
  if (by === 0) return series;
  const { endpoint, offset, standIn } = series.points ?? UNSPLICED;
  return {
    ...series,
    points: {
      endpoint,
      offset: offset + by,
      standIn: standIn && { ...standIn, offset: standIn.offset + by },
    },
  };
}

/** As the identity's column holds it. */
export function storedSeries(series: Series): Series | null {
  return Object.keys(series).length > 0 ? series : null;
}

import { DAY_MS } from "@/lib/core/time";
import type { StatsEndpoint } from "@/lib/sources/types";

/** What makes one figure's totals continuous: `offset` is added to what `endpoint` says. */
export interface Splice {
  endpoint: StatsEndpoint;
  offset: number;
  /** The other endpoint's offset, guessed while this one gives nothing to measure it by. */
  standIn?: { offset: number; since: number };
}

/** Where a figure's stored readings have got to. */
export interface Known {
  /** A total below this is a bad reply. */
  floor: number;
  last: number;
}

export interface Totalled {
  at: number;
  endpoint: StatsEndpoint;
  total: number | null;
  /** From the other endpoint, at the same moment. */
  otherTotal: number | null;
}

export const UNSPLICED: Splice = { endpoint: "stats", offset: 0 };

/** After this, the former endpoint is taken to be gone. */
const STAND_IN_MS = DAY_MS;

/** Undefined until that endpoint has been read. */
export function offsetFor(splice: Splice, endpoint: StatsEndpoint): number | undefined {
  return splice.endpoint === endpoint ? splice.offset : splice.standIn?.offset;
}

/**
 * The total to store. At a switch it is the former endpoint's, and the new one carries on from
 * there. Without that, the new one carries on from what is known, and the gain in between
 * follows if the former answers again.
 */
export function spliceTotal(
  splice: Splice,
  { at, endpoint, total, otherTotal }: Totalled,
  { floor, last }: Known,
): [total: number | null, splice: Splice] {
  // Zero is an empty reply, which no offset must disguise.
  const shifted = (value: number | null, offset: number): number | null =>
    value && Math.max(0, value + offset);
  if (endpoint === splice.endpoint)
    return [shifted(total, splice.offset), total ? { endpoint, offset: splice.offset } : splice];

  const former = shifted(otherTotal, splice.offset);
  if (former && former >= floor)
    return [former, total ? { endpoint, offset: former - total } : splice];
  if (!total) return [total, splice];

  const standIn = splice.standIn ?? { offset: Math.max(floor, last) - total, since: at };
  const { offset, since } = standIn;
  return [
    shifted(total, offset),
    Math.abs(at - since) < STAND_IN_MS ? { ...splice, standIn } : { endpoint, offset },
  ];
}

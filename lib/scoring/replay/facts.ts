import type { Timeline } from "@/lib/scoring/share";
import type { Totals } from "@/lib/scoring/totals";

// What a replay takes and gives. Times are milliseconds, since checkpoints are stored as JSON:
// add fields to those, but never change them.

export type Figure = keyof Totals;

/** The rule settings in force, and what the counter's hardware should earn in a day. */
export interface Limits {
  ppd: number;
  holdMinimumPoints: number;
  holdPpdFactor: number;
  /** In an event, where no hardware is known: these rates are a floor under the counter's own best. */
  unrated?: { unitsPerDay: number };
}

export interface Reading {
  at: number;
  points: number;
  /** Null if they could not be read, or were not asked for. */
  units: number | null;
  /** Only on the first reading after they change. */
  limits?: Limits | null;
  /** What only the caller can know: its gain is too much for a newcomer, need not be held, or was earned elsewhere. */
  verdict?: "lifetime" | "believe" | "restart";
}

/** What the organiser can answer to each kind of question, the safest first. */
export const CHOICES = {
  /** A gain too large to believe. */
  hold: ["discard", "accept"],
  /** A total that stays below its highest. */
  drop: ["reanchor", "take-back", "dismiss"],
  /** A gain that looks like removed points coming back. */
  return: ["accept", "count"],
  /** A backlog that was shared across a boundary. */
  backlog: ["accept", "count-late"],
  /** More in a day than the hardware can earn, in steps too small to hold. */
  surge: ["discard", "accept"],
} as const;

export type QuestionKind = keyof typeof CHOICES;
export type Choice = (typeof CHOICES)[QuestionKind][number];

/** Known by its kind, its figure and `at`, the reading that raised it. */
export interface Question {
  kind: QuestionKind;
  figure: Figure;
  at: number;
  /** The stretch in question. A drop's ends on the reading from which gains would count again. */
  since: number;
  until: number;
  /** The highest accepted total before it. */
  before: number;
  amount: number;
  /** The WUs that came with it, where known. */
  units: number | null;
  /** For a drop: when the total first rose again from below. */
  risingSince?: number;
  /** For a drop: the total has climbed past its old highest, so scoring goes on. */
  healed?: boolean;
}

export interface Decision extends Pick<Question, "kind" | "figure" | "at" | "since" | "until"> {
  choice: Choice;
  /** What a "take-back" deducted. If that much returns, it counts again. */
  takenBack: number;
}

/** An amount that is part of the total at times, but never scores. */
export interface Ghost {
  reason: "discarded" | "reanchored";
  amount: number;
  /** The reading at which it was set aside, and the usable one before. */
  at: number;
  since: number;
  /** Null while it is part of the total. */
  absentSince: number | null;
}

/** How far one figure of a counter has been followed. */
export interface Track {
  /** The highest accepted total. */
  mark: number;
  /** The mark cannot be trusted: the next reading replaces it. */
  awaitsMark: boolean;
  /** The last usable reading. */
  settledAt: number;
  roseAt: number;
  hasRisen: boolean;
  /** Time without a usable reading since the last rise. */
  unreadMs: number;
  /** The first long gap in the readings since the last rise. */
  outage: { from: number; to: number } | null;
  /** Allowance that the first part of a backlog left for the rest. */
  spare: { amount: number; until: number } | null;
  ghosts: Ghost[];
  /** Of an unrated counter: the highest daily rate that a gain has stood for. */
  bestRate?: number;
}

/** The last day's gains, as [time, points, WUs], and the surge that they may be part of. */
export interface Pace {
  recent: [number, number, number | null][];
  /** That of the hardware at the last of them. */
  ppd?: number;
  surge: Question | null;
  /** Whether the counter was earning in earnest when it last rose. */
  wasFolding: boolean;
}

/** All that a replay needs to know of the readings up to `at`. */
export interface Checkpoint {
  at: number;
  /** The newest reading that was looked at. A fact about a time up to this may outdate it. */
  seenUntil: number;
  limits: Limits;
  /** The WU count as last read, believed or not. */
  lastUnits: number;
  points: Track;
  units: Track;
  pace: Pace;
  /** A hold that was open when replay took over. It stays one, whatever the limits are now. */
  heldAt?: number;
}

/** An amount of one figure, earned between two times. */
export interface Earning {
  figure: Figure;
  amount: number;
  from: number;
  until: number;
  readingAt: number;
}

/** Says where an earning counts. */
export type Placer = (earning: Earning) => Line[];

export interface Facts {
  checkpoint: Checkpoint;
  /** Those after the checkpoint, in order. */
  readings: readonly Reading[];
  decisions: readonly Decision[];
  /** The league's, or an event's way to place gains. Backlogs and surges need the league's hardware. */
  timeline: Timeline | Placer;
}

/**
 * Why a movement of the total scored nothing: it fell between months ("outside") or in no stint
 * ("unassigned"), was discarded, or was removed upstream ("reanchored") and perhaps came back.
 */
export type UnscoredReason = "outside" | "unassigned" | "discarded" | "reanchored" | "returned";

/** What one reading brought to one stint and time. It has a stint or a reason, never both. */
export interface Line extends Totals {
  readingAt: number;
  at: number;
  stintId: number | null;
  reason: UnscoredReason | null;
  estimated: boolean;
}

/** Where a counter's facts begin. */
export function startingCheckpoint(
  start: Totals & Pick<Track, "settledAt" | "roseAt" | "hasRisen" | "awaitsMark">,
  limits: Limits,
): Checkpoint {
  const { points, units, ...known } = start;
  const track = { ...known, unreadMs: 0, outage: null, spare: null, ghosts: [] };
  return {
    at: start.settledAt,
    seenUntil: start.settledAt,
    limits,
    lastUnits: units,
    points: { ...track, mark: points },
    units: { ...track, mark: units },
    pace: { recent: [], surge: null, wasFolding: start.hasRisen },
  };
}

import { groupBy } from "@/lib/core/collections";
import { DAY_MS } from "@/lib/core/time";

export const HAPPENING_KINDS = [
  "lead",
  "overtake",
  "best",
  "milestone",
  "streak",
  "join",
  "move",
  "intake",
  "correction",
  "reset",
  "result",
] as const;
export type HappeningKind = (typeof HAPPENING_KINDS)[number];

/** An item as it is derived. The table `happenings` explains the fields. Times are milliseconds. */
export interface Finding {
  key: string;
  kind: HappeningKind;
  at: number;
  knownAt?: number;
  headline: boolean;
  month?: string;
  teamId?: number;
  participantId?: number;
  otherTeamId?: number;
  otherParticipantId?: number;
  categoryKey?: string;
  figure?: number;
  note?: string;
}

/** The heaviest of a day and kind make the league's list, but never a minor one. */
export type Candidate = Omit<Finding, "headline"> & { weight: number; isMinor?: boolean };

export const HEADLINES_A_DAY = 3;

export function startOfDay(time: number): number {
  return Math.floor(time / DAY_MS) * DAY_MS;
}

export function pickHeadlines(candidates: readonly Candidate[]): Finding[] {
  return [...groupBy(candidates, ({ kind, at }) => `${kind} ${startOfDay(at)}`).values()].flatMap(
    (rivals) =>
      rivals
        .sort((a, b) => b.weight - a.weight || (a.key < b.key ? -1 : 1))
        .map(({ weight, isMinor, ...finding }, index) => ({
          ...finding,
          headline: !isMinor && index < HEADLINES_A_DAY,
        })),
  );
}

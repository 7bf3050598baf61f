import { monthEnd, monthRange, monthStart, type Month } from "@/lib/scoring/calendar";
import { sumScores } from "@/lib/scoring/score";
import type { Person } from "./catalogue";
import type { Gain, Stays } from "./gains";
import { teamLeftWith, type Listing, type SourceStandings } from "./standings";

/** What becomes one stint: a month, or the part of it before or after a move. */
export interface Spell {
  month: Month;
  person: Person;
  from: number;
  /** Null for a current member's last spell. */
  to: number | null;
  /** Follows a move, so it starts a new membership even in the same team. */
  afterMove: boolean;
  gains: Gain[];
  listing?: Listing;
}

export interface CareerFacts {
  /** As they are now, or were last seen. */
  person: Person;
  isCurrent: boolean;
  runningMonth: Month;
  stays: Map<Month, Stays>;
  /** Where results and the running month name this person. */
  listings: Map<Month, Listing[]>;
  pastResults: SourceStandings[];
}

/**
 * Lays out a person's months. Past teams and hardware survive only in results, so a month without
 * one takes after the next that has one, and the time before a move after the month before,
 * unless the result's totals show another team.
 */
export function planCareer({
  person,
  isCurrent,
  runningMonth,
  stays,
  listings,
  pastResults,
}: CareerFacts): Spell[] {
  const known = [...stays.keys(), ...listings.keys()]
    .filter((month) => month <= runningMonth)
    .sort();
  const months = monthRange(
    known[0] ?? runningMonth,
    isCurrent ? runningMonth : (known.at(-1) ?? ""),
  );
  const activeIn = (month: Month): Listing | undefined =>
    listings.get(month)?.find((listing) => listing.leftAt === undefined);
  const spells: Spell[] = [];

  for (const [index, month] of months.entries()) {
    const [start, end] = [monthStart(month).getTime(), monthEnd(month).getTime()];
    const active = activeIn(month);
    const retired = listings.get(month)?.find((listing) => listing.leftAt !== undefined);
    const leftAt = Math.min(end - 1, Math.max(start, retired?.leftAt ?? end));
    const parts = [...(stays.get(month) ?? [{ from: start, gains: [] }])];
    // Moved, but not polled since.
    if (active && retired && parts.length === 1)
      parts.push({ from: Math.max(leftAt, parts[0]?.from ?? start), gains: [] });
    const atEnd =
      months.slice(index).map(activeIn).find(Boolean)?.person ?? retired?.person ?? person;
    const beforeMove = retired?.person ?? spells.at(-1)?.person ?? atEnd;

    for (const [position, { from, gains }] of parts.entries()) {
      const next = parts[position + 1];
      const result = next && pastResults.find((past) => past.month === month);
      spells.push({
        month,
        gains,
        person: next
          ? { ...beforeMove, team: teamLeftWith(result, sumScores(gains), beforeMove.team) }
          : atEnd,
        from: index > 0 && position === 0 ? start : from,
        to:
          next?.from ??
          (isCurrent && month === runningMonth ? null : retired && !active ? leftAt : end),
        afterMove: position > 0,
        listing: next ? (position === parts.length - 2 ? retired : undefined) : (active ?? retired),
      });
    }
  }
  return spells;
}

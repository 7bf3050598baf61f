import { and, desc, eq, or, sql, type SQL } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { sourceCounters } from "@/db/schema/sources";
import { groupBy } from "@/lib/core/collections";
import type { SiteEvent } from "@/lib/events/event";
import { NAME_OF_COUNTER } from "@/lib/events/reading/names";
import { publicName } from "@/lib/league/participants/public-name";

export interface Candidate {
  key: string;
  name: string;
  /** Their lifetime total, by which people know their own. */
  points: number;
}

export type Match =
  | { verdict: "found"; candidate: Candidate }
  | { verdict: "similar"; candidates: Candidate[] }
  /** "unread": there is no list to look in yet. */
  | { verdict: "missing" | "unread" };

const MOST_CANDIDATES = 5;

/** Without case, spaces, underscores and the like. Both sides go through this same SQL. */
function loose(name: SQL | typeof sourceCounters.key): SQL<string> {
  return sql`lower(translate(${name}, ${" _-.\t\n\u00A0"}, ''))`;
}

/** The key that someone will have once they earn points, if it can be told from what they typed. */
export function futureKey({ traits }: SiteEvent, typed: string): string | undefined {
  // Folding@home cuts an e-mail address at its @, which also keeps it off our pages.
  if (!traits.hasIds) return publicName(typed);
  return /^[1-9]\d{0,9}$/.test(typed) ? typed : undefined;
}

/** Checks names against the last reading, in one pass over the team. */
export async function matchNames(
  db: Queryable,
  event: SiteEvent,
  names: string[],
): Promise<Match[]> {
  const { key, name, points, sourceId, isPresent } = sourceCounters;
  const wanted = names.map((typed) => futureKey(event, typed) ?? typed);
  const typed = sql`json_array_elements_text(${JSON.stringify(wanted)}::text::json)`;
  const forms = await db.execute<{ form: string }>(
    sql`select ${loose(sql`value`)} as form from ${typed}`,
  );
  const form = loose(sql`coalesce(${name}, ${key})`);
  const rows = await db
    .select({ key, points, form, name: NAME_OF_COUNTER })
    .from(sourceCounters)
    .where(
      and(
        eq(sourceId, event.sourceId),
        event.traits.hasIds ? isPresent : undefined,
        or(
          sql`${form} in (select ${loose(sql`value`)} from ${typed})`,
          sql`${key} in (select value from ${typed})`,
        ),
      ),
    )
    .orderBy(desc(points));
  const [byForm, byKey] = [groupBy(rows, (row) => row.form), groupBy(rows, (row) => row.key)];
  const candidateOf = ({ key, name, points }: Candidate): Candidate => ({ key, name, points });

  return wanted.map((text, index) => {
    const similar = byForm.get(forms[index]?.form ?? "") ?? [];
    const [exact, ...namesakes] = new Set([
      ...(byKey.get(text) ?? []),
      ...similar.filter((row) => row.name === text),
    ]);
    if (exact && namesakes.length === 0) return { verdict: "found", candidate: candidateOf(exact) };
    const candidates = [...new Set([exact ?? [], namesakes, similar].flat())].slice(
      0,
      MOST_CANDIDATES,
    );
    if (candidates.length > 0)
      return { verdict: "similar", candidates: candidates.map(candidateOf) };
    return { verdict: event.source.readAt ? "missing" : "unread" };
  });
}

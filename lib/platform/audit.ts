import { and, desc, lt, sql } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { auditEvents } from "@/db/schema/site";
import { isPrintable } from "@/lib/core/fields";

export type AuditRow = typeof auditEvents.$inferSelect;

export const AUDIT_PAGE_SIZE = 50;

/** Newest first. Every word must occur somewhere in the row. */
export async function searchAudit(
  db: Queryable,
  query: string,
  beforeId: number | null,
): Promise<AuditRow[]> {
  const { id, actor, action, subject, before, after } = auditEvents;
  const haystack = sql`lower(concat_ws(' ', ${actor}, ${action}, ${subject}, ${before}, ${after}))`;
  const words = query
    .slice(0, 200)
    .split(/\s+/)
    .filter((word) => word !== "" && isPrintable(word));
  const matches = words.map((word) => sql`strpos(${haystack}, lower(${word})) > 0`);
  return db
    .select()
    .from(auditEvents)
    .where(and(...matches, beforeId ? lt(id, beforeId) : undefined))
    .orderBy(desc(id))
    .limit(AUDIT_PAGE_SIZE);
}

export interface FieldChange {
  field: string;
  before?: string;
  after?: string;
}

/** The fields that differ between an event's before and after. */
export function changedFields({ before, after }: AuditRow): FieldChange[] {
  const show = (state: object | null, field: string): string | undefined => {
    const value = (state as Record<string, unknown> | null)?.[field];
    return value == null ? undefined : String(value) || undefined;
  };
  return Object.keys({ ...before, ...after })
    .map((field) => ({ field, before: show(before, field), after: show(after, field) }))
    .filter((change) => change.before !== change.after);
}

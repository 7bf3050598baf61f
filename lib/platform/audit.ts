import { and, desc, inArray, lt, or, sql, type SQL } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { categories } from "@/db/schema/roster";
import { auditEvents } from "@/db/schema/site";
import { isPrintable } from "@/lib/core/fields";
import { actionWords, FIELDS, fieldWords, spellOut, VALUES } from "./audit-words";

export type AuditRow = typeof auditEvents.$inferSelect;

export const AUDIT_PAGE_SIZE = 50;
const MAX_SEARCH_WORDS = 12;
/** They mean nothing to an organiser. */
const HIDDEN_FIELDS = ["id", "key", "position"];

/** By field, what its codes are called. */
export type ValueWords = typeof VALUES;

export async function loadValueWords(db: Queryable): Promise<ValueWords> {
  const rows = await db.select().from(categories);
  return { ...VALUES, category: Object.fromEntries(rows.map(({ key, name }) => [key, name])) };
}

/** Newest first. Every word must occur somewhere in the row, as it is stored or as it is shown. */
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
    .filter((word) => word !== "" && isPrintable(word))
    .slice(0, MAX_SEARCH_WORDS);
  const [actions, values] =
    words.length > 0
      ? await Promise.all([db.selectDistinct({ action }).from(auditEvents), loadValueWords(db)])
      : [[], {}];

  function matching(word: string): SQL | undefined {
    const isIn = (text: string): boolean => text.toLowerCase().includes(word.toLowerCase());
    const codesIn = (table: Record<string, string>): string[] =>
      Object.keys(table).filter((code) => isIn(table[code] ?? ""));
    return or(
      sql`strpos(${haystack}, lower(${word})) > 0`,
      // As shown, numbers have commas.
      /^[\d,]*\d$/.test(word)
        ? sql`strpos(${haystack}, ${word.replaceAll(",", "")}) > 0`
        : undefined,
      inArray(
        action,
        actions.map((row) => row.action).filter((code) => isIn(actionWords(code))),
      ),
      ...codesIn(FIELDS).map(
        (field) => sql`${before} -> ${field}::text is distinct from ${after} -> ${field}::text`,
      ),
      ...Object.entries(values).flatMap(([field, table]) =>
        codesIn(table).flatMap((code) =>
          [before, after].map(
            (state) => sql`${state} -> ${field}::text @> to_jsonb(${code}::text)`,
          ),
        ),
      ),
    );
  }

  return db
    .select()
    .from(auditEvents)
    .where(and(...words.map(matching), beforeId ? lt(id, beforeId) : undefined))
    .orderBy(desc(id))
    .limit(AUDIT_PAGE_SIZE);
}

export interface FieldChange {
  field: string;
  before?: string;
  after?: string;
}

function valueWords(value: unknown, codes?: Record<string, string>): string {
  if (value == null) return "";
  if (Array.isArray(value)) return value.map((item) => valueWords(item, codes)).join(", ");
  if (typeof value === "boolean") return value ? "Yes" : "No";
  if (typeof value === "number") return value.toLocaleString("en-US", { maximumFractionDigits: 6 });
  const text = String(value);
  return codes ? (codes[text] ?? spellOut(text)) : text;
}

/** The fields that differ between an event's before and after, in words. */
export function changedFields({ before, after }: AuditRow, values: ValueWords): FieldChange[] {
  function show(state: object | null, field: string): string | undefined {
    const value = (state as Record<string, unknown> | null)?.[field];
    // A team number is a name, and takes no commas.
    const isName = field === "teamNumber" && value != null;
    return valueWords(isName ? String(value) : value, values[field]) || undefined;
  }
  return Object.keys({ ...before, ...after })
    .filter((field) => !HIDDEN_FIELDS.includes(field))
    .map((field) => ({
      field: fieldWords(field),
      before: show(before, field),
      after: show(after, field),
    }))
    .filter((change) => change.before !== change.after);
}

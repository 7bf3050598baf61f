import { isDeepStrictEqual } from "node:util";
import { and, eq, gte, inArray, lt, ne, or, sql, type SQL } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { happenings } from "@/db/schema/happenings";
import { shift } from "@/lib/core/time";
import { insertBulk } from "@/lib/platform/insert";
import { monthEnd, type Month } from "@/lib/scoring/calendar";
import type { Finding, HappeningKind } from "@/lib/scoring/happenings/happening";
import { inMonth } from "../in-month";

type Row = typeof happenings.$inferSelect;

/** All the items of some kinds that a month has. */
export interface Derived {
  kinds: HappeningKind[];
  findings: Finding[];
}

function toRow(finding: Finding, month: Month): Row {
  return {
    key: finding.key,
    kind: finding.kind,
    month: finding.month ?? month,
    at: new Date(finding.at),
    knownAt: new Date(finding.knownAt ?? finding.at),
    headline: finding.headline,
    teamId: finding.teamId ?? null,
    participantId: finding.participantId ?? null,
    otherTeamId: finding.otherTeamId ?? null,
    otherParticipantId: finding.otherParticipantId ?? null,
    categoryKey: finding.categoryKey ?? null,
    figure: finding.figure ?? null,
    note: finding.note ?? null,
    state: "standing",
    withdrawals: 0,
    revisedAt: null,
  };
}

/** In one parameter, since there can be thousands. */
function isOneOf(rows: Row[]): SQL {
  const keys = JSON.stringify(rows.map(({ key }) => key));
  return sql`${happenings.key} in (select json_array_elements_text(${keys}::text::json))`;
}

/** Makes the stored items agree. One that is gone stays as withdrawn, so that Discord can be told. */
export async function saveFindings(
  tx: Queryable,
  month: Month,
  parts: Derived[],
  now: Date,
): Promise<void> {
  const found = parts.flatMap(({ findings }) => findings.map((finding) => toRow(finding, month)));
  // A result is dated at its month's end, which is in the next.
  const ofThisMonth = or(
    and(ne(happenings.kind, "result"), inMonth(happenings.at, month)),
    and(
      eq(happenings.kind, "result"),
      gte(happenings.at, monthEnd(month)),
      lt(happenings.at, shift(monthEnd(month), 2)),
    ),
  );
  const kinds = parts.flatMap((part) => part.kinds);
  const own = await tx
    .select()
    .from(happenings)
    .where(and(inArray(happenings.kind, kinds), ofThisMonth));
  const stored = new Map(own.map((row) => [row.key, row]));
  // A correction can move a milestone here from another month.
  const strangers = found.filter(({ key, kind }) => kind === "milestone" && !stored.has(key));
  const moved =
    strangers.length > 0 ? await tx.select().from(happenings).where(isOneOf(strangers)) : [];
  for (const row of moved) stored.set(row.key, row);

  const changed: Row[] = [];
  for (const row of found) {
    const old = stored.get(row.key);
    stored.delete(row.key);
    const isRevised = old && (old.state === "withdrawn" || old.figure !== row.figure);
    const revisedAt = isRevised ? now : (old?.revisedAt ?? null);
    const next = { ...row, withdrawals: old?.withdrawals ?? 0, revisedAt };
    if (!isDeepStrictEqual(next, old)) changed.push(next);
  }
  for (const old of stored.values()) {
    if (old.state !== "withdrawn")
      changed.push({
        ...old,
        state: "withdrawn",
        withdrawals: old.withdrawals + 1,
        revisedAt: now,
      });
  }
  if (changed.length === 0) return;
  await tx.delete(happenings).where(isOneOf(changed));
  await insertBulk(tx, happenings, changed);
}

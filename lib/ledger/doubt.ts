import { and, eq, gte, inArray, or, sql, type SQLWrapper } from "drizzle-orm";
import { happenings } from "@/db/schema/happenings";
import { stints, type entries } from "@/db/schema/ledger";
import { memberships } from "@/db/schema/roster";
import { DAY_MS, HOUR_MS, shift } from "@/lib/core/time";
import type { Write } from "@/lib/platform/write";
import { monthOf, monthStart } from "@/lib/scoring/calendar";

type Entry = Omit<typeof entries.$inferInsert, "recordedAt">;

/**
 * Hides the items of "What happened" that these entries may have made false, in the same
 * transaction. Those that still hold are back as soon as the list has been derived again.
 */
export async function doubtHappenings({ tx, now }: Write, added: Entry[]): Promise<void> {
  const aboutThePast = added.filter(
    ({ cause, amendment, at, points, multiplied }) =>
      (points !== 0 || multiplied !== 0) &&
      (cause !== "poll" || amendment || at < shift(now, -HOUR_MS)),
  );
  if (aboutThePast.length === 0) return;
  // A deduction or a reset reaches over its month, and a lead depends on the hours after it.
  const from = aboutThePast
    .map(({ cause, at }) => (cause === "poll" ? shift(at, -DAY_MS) : monthStart(monthOf(at))))
    .reduce((earliest, at) => (at < earliest ? at : earliest));
  const stintIds = JSON.stringify([...new Set(aboutThePast.map(({ stintId }) => stintId))]);
  const concerned = (
    column: typeof memberships.teamId | typeof memberships.participantId,
  ): SQLWrapper =>
    tx
      .select({ id: column })
      .from(memberships)
      .innerJoin(stints, eq(stints.membershipId, memberships.id))
      .where(sql`${stints.id} in (select json_array_elements_text(${stintIds}::text::json)::int)`);
  // A long poll amends somebody in most hours, and must not empty the list until it ends.
  const byPoll = aboutThePast.every(
    ({ cause, amendment }) => cause === "poll" && (amendment ?? "reading") === "reading",
  );
  await tx
    .update(happenings)
    .set({ state: "doubted" })
    .where(
      and(
        eq(happenings.state, "standing"),
        gte(happenings.at, from),
        or(
          and(
            inArray(happenings.kind, ["best", "milestone", "streak", "move"]),
            inArray(happenings.participantId, concerned(memberships.participantId)),
          ),
          and(
            inArray(happenings.kind, ["lead", "overtake", "result"]),
            byPoll
              ? or(
                  inArray(happenings.teamId, concerned(memberships.teamId)),
                  inArray(happenings.otherTeamId, concerned(memberships.teamId)),
                )
              : undefined,
          ),
        ),
      ),
    );
}

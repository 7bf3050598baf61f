import { and, isNotNull, like, lte, not, notInArray, or, type SQL } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { outbox } from "@/db/schema/jobs";
import { MINUTE_MS, shift } from "@/lib/core/time";

/**
 * That a rig is down is sent only if it still stands this long after it was noticed. When the site has
 * been down, every rig looks offline until its reporter tries again, which takes two minutes at most.
 */
export const RIG_RECHECK_MS = 5 * MINUTE_MS;

/** In the key of each such notice, and of no other. */
export const DOWN_MARK = ":down:";
const isRigDown = like(outbox.key, `%${DOWN_MARK}%`);

export function firstAttemptAt(key: string, now: Date): Date {
  return key.includes(DOWN_MARK) ? shift(now, RIG_RECHECK_MS) : now;
}

export function isReady(now: Date): SQL | undefined {
  return or(not(isRigDown), lte(outbox.createdAt, shift(now, -RIG_RECHECK_MS)));
}

/** Forgets the waiting warnings of some hooks that are not among their `current` notices. */
export async function dropPassedWarnings(
  db: Queryable,
  forHooks: SQL,
  current: { key: string }[],
): Promise<void> {
  const hasPassed = notInArray(
    outbox.key,
    current.map(({ key }) => key),
  );
  await db
    .delete(outbox)
    .where(and(forHooks, isRigDown, isNotNull(outbox.nextAttemptAt), hasPassed));
}

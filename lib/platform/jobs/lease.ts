import { randomUUID } from "node:crypto";
import { and, eq, notBetween } from "drizzle-orm";
import { leases } from "@/db/schema/jobs";
import { SECOND_MS, shift } from "@/lib/core/time";
import type { App } from "@/lib/platform/app";

/** How long work waits after a crash. A lease saves effort; idempotency is what keeps points right. */
const EXPIRY_MS = 10 * SECOND_MS;
const RENEWAL_MS = 3 * SECOND_MS;

/** Runs `work` unless someone else holds the lease. */
export async function withLease(app: App, name: string, work: () => Promise<void>): Promise<void> {
  const holder = randomUUID();
  const ours = and(eq(leases.name, name), eq(leases.holder, holder));
  const now = app.clock();
  // A renewal in the future means that the clock has stepped back.
  const expired = notBetween(leases.renewedAt, shift(now, -EXPIRY_MS), shift(now, EXPIRY_MS));
  const taken = await app.db
    .insert(leases)
    .values({ name, holder, renewedAt: now })
    .onConflictDoUpdate({ target: leases.name, set: { holder, renewedAt: now }, setWhere: expired })
    .returning();
  if (taken.length === 0) return;

  const renew = (): void => {
    app.db
      .update(leases)
      .set({ renewedAt: app.clock() })
      .where(ours)
      .catch((err: unknown) => app.log.server.warn({ err }, "Could not renew a lease"));
  };
  const renewal = setInterval(renew, RENEWAL_MS);
  try {
    await work();
  } finally {
    clearInterval(renewal);
    await app.db.delete(leases).where(ours);
  }
}

import { randomUUID } from "node:crypto";
import { and, between, eq, or, sql, type SQL } from "drizzle-orm";
import { leases } from "@/db/schema/jobs";
import { MINUTE_MS, SECOND_MS, shift } from "@/lib/core/time";
import type { App } from "@/lib/platform/app";

// One lease for all jobs: whoever holds it is the only runner. It saves effort and keeps the
// order; idempotency is what keeps points right.

const NAME = "jobs";
/** How long work waits after a crash. */
const EXPIRY_SECONDS = 10;
const RENEWAL_MS = 3 * SECOND_MS;
/** Inngest renews only as a step starts, and may pause between steps. */
const DURABLE_EXPIRY_MS = 15 * MINUTE_MS;
const DURABLE = "durable:";

/** The holder for a run that spans several requests. */
export function durableHolder(runId: string): string {
  return DURABLE + runId;
}

/** A process's lease is about seconds of real time, so it goes by the clock that all share. */
function timeFor(app: App, holder: string): Date | SQL {
  return holder.startsWith(DURABLE) ? app.clock() : sql`now()`;
}

/** Both ways, since a renewal in the future means that the clock has stepped back. */
function isLive(app: App): SQL {
  const now = app.clock();
  return sql`case when starts_with(${leases.holder}, ${DURABLE})
    then ${between(leases.renewedAt, shift(now, -DURABLE_EXPIRY_MS), shift(now, DURABLE_EXPIRY_MS))}
    else abs(date_part('epoch', now() - ${leases.renewedAt})) <= ${EXPIRY_SECONDS} end`;
}

function heldBy(holder: string): SQL | undefined {
  return and(eq(leases.name, NAME), eq(leases.holder, holder));
}

export async function leaseIsHeld(app: App): Promise<boolean> {
  return (await app.db.$count(leases, and(eq(leases.name, NAME), isLive(app)))) > 0;
}

/** False if someone else holds it. */
export async function takeLease(app: App, holder: string): Promise<boolean> {
  const held = { holder, renewedAt: timeFor(app, holder) };
  const taken = await app.db
    .insert(leases)
    .values({ name: NAME, ...held })
    .onConflictDoUpdate({
      target: leases.name,
      set: held,
      setWhere: or(eq(leases.holder, holder), sql`not (${isLive(app)})`),
    })
    .returning();
  return taken.length > 0;
}

export async function renewLease(app: App, holder: string): Promise<void> {
  await app.db
    .update(leases)
    .set({ renewedAt: timeFor(app, holder) })
    .where(heldBy(holder));
}

export async function releaseLease(app: App, holder: string): Promise<void> {
  await app.db.delete(leases).where(heldBy(holder));
}

/** Runs `work` in this process and returns true, unless someone else holds the lease. */
export async function withLease(app: App, work: () => Promise<void>): Promise<boolean> {
  const holder = randomUUID();
  if (!(await takeLease(app, holder))) return false;
  const renewal = setInterval(() => {
    renewLease(app, holder).catch((err: unknown) =>
      app.log.server.warn({ err }, "Could not renew a lease"),
    );
  }, RENEWAL_MS);
  try {
    await work();
    return true;
  } finally {
    clearInterval(renewal);
    await releaseLease(app, holder);
  }
}

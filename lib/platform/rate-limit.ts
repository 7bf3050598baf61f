import { eq, sql } from "drizzle-orm";
import { rateLimits } from "@/db/schema/access";
import { only } from "@/lib/core/collections";
import { nameKey } from "@/lib/core/fields";
import { count } from "@/lib/core/format";
import { Refusal } from "@/lib/core/refusal";
import { elapsedMs, HOUR_MS, MINUTE_MS, SECOND_MS, shift } from "@/lib/core/time";
import type { App } from "./app";

/** No sign-in limit goes by name alone: a stranger could use it to lock the admin out. */
const LIMITS = {
  "sign-in as one name": { attempts: 10, windowMs: 15 * MINUTE_MS },
  "sign-in": { attempts: 50, windowMs: 15 * MINUTE_MS },
  "set-up": { attempts: 10, windowMs: 15 * MINUTE_MS },
  download: { attempts: 10, windowMs: 15 * MINUTE_MS },
  application: { attempts: 10, windowMs: HOUR_MS },
  "event sign-up": { attempts: 30, windowMs: HOUR_MS },
  "passkey check": { attempts: 20, windowMs: HOUR_MS },
  "personal hook": { attempts: 10, windowMs: HOUR_MS },
  request: { attempts: 20, windowMs: HOUR_MS },
  "rig change": { attempts: 30, windowMs: HOUR_MS },
  snapshot: { attempts: 6, windowMs: MINUTE_MS },
};

export type Limit = keyof typeof LIMITS;

/** Hashed, since a subject can be an address or a password typed into the name box. */
function keyOf(app: App, limit: Limit, subject: string): string {
  return app.vault.digest(`${limit} ${subject}`);
}

/** Counts an attempt in Postgres, so that the limit holds across instances, and refuses past it. */
export async function countAttempt(app: App, limit: Limit, subject: string): Promise<void> {
  const { attempts, windowMs } = LIMITS[limit];
  const now = app.clock();
  const expired = sql`${rateLimits.resetsAt} <= ${now.toISOString()}`;
  const row = only(
    await app.db
      .insert(rateLimits)
      .values({ key: keyOf(app, limit, subject), count: 1, resetsAt: shift(now, windowMs) })
      .onConflictDoUpdate({
        target: rateLimits.key,
        set: {
          count: sql`case when ${expired} then 1 else ${rateLimits.count} + 1 end`,
          resetsAt: sql`case when ${expired} then excluded.resets_at else ${rateLimits.resetsAt} end`,
        },
      })
      .returning(),
  );
  if (row.count <= attempts) return;
  if (row.count === attempts + 1) app.log.security.warn({ limit }, "Rate limit reached");
  const waitMs = elapsedMs(now, row.resetsAt);
  throw new Refusal(
    "RATE_LIMITED",
    `Too many attempts. Try again in ${count(Math.ceil(waitMs / MINUTE_MS), "minute")}.`,
    {
      retryAfterSeconds: Math.ceil(waitMs / SECOND_MS),
    },
  );
}

async function refundAttempt(app: App, limit: Limit, subject: string): Promise<void> {
  const count = sql`greatest(0, ${rateLimits.count} - 1)`;
  await app.db
    .update(rateLimits)
    .set({ count })
    .where(eq(rateLimits.key, keyOf(app, limit, subject)));
}

/** Runs a check of credentials. Only failures count, but each is counted first, so bursts do too. */
export async function limitSignIn<T>(
  app: App,
  client: string,
  name: string,
  check: () => Promise<T | undefined>,
): Promise<T | undefined> {
  const asName = `${client} ${nameKey(name)}`;
  await countAttempt(app, "sign-in", client);
  await countAttempt(app, "sign-in as one name", asName);
  const signedIn = await check();
  if (signedIn === undefined) {
    app.log.security.warn({ client }, "Sign-in failed");
    return undefined;
  }
  await refundAttempt(app, "sign-in", client);
  await refundAttempt(app, "sign-in as one name", asName);
  return signedIn;
}

import { eq, lt } from "drizzle-orm";
import { endedSessions } from "@/db/schema/access";
import type { App } from "@/lib/platform/app";

/** One sign-in. Its times are those of Auth.js, which does not follow the app's clock. */
export interface SessionToken {
  id: string;
  issuedAt: Date;
  expiresAt: Date;
}

/** Ends every copy of the token, on every instance. */
export async function endToken(app: App, { id, issuedAt, expiresAt }: SessionToken): Promise<void> {
  await app.db.insert(endedSessions).values({ id, expiresAt }).onConflictDoNothing();
  await app.db.delete(endedSessions).where(lt(endedSessions.expiresAt, issuedAt));
}

export async function hasEnded(app: App, { id }: SessionToken): Promise<boolean> {
  return (await app.db.$count(endedSessions, eq(endedSessions.id, id))) > 0;
}

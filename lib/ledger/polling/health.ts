import { and, isNotNull } from "drizzle-orm";
import { identities } from "@/db/schema/ledger";
import type { App } from "@/lib/platform/app";
import { pollable } from "./poll";

/** How many participants are polled, and for how many the last read failed. */
export async function upstreamHealth(app: App): Promise<{ polled: number; failing: number }> {
  const failing = and(pollable, isNotNull(identities.failingSince));
  return {
    polled: await app.db.$count(identities, pollable),
    failing: await app.db.$count(identities, failing),
  };
}

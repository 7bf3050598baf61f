import { eq } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { holds } from "@/db/schema/ledger";
import { requests } from "@/db/schema/requests";

/** How many things wait for the organiser's decision. */
export async function countUndecided(db: Queryable): Promise<number> {
  return (
    (await db.$count(requests, eq(requests.state, "open"))) +
    (await db.$count(holds, eq(holds.state, "open")))
  );
}

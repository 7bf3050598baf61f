import { sql } from "drizzle-orm";
import { adjustments } from "@/db/schema/ledger";

// An adjustment is moved by cancelling it where it is and making a copy. The request key of the
// first is this word and the moved entry's id; the copy's has "/1" after that.
export const CARRIED_OVER = "moved ";

/** False for an adjustment that was moved away, and for the entry that cancels it. */
export const isInPlace = sql<boolean>`(${adjustments.requestKey} !~ ${`^${CARRIED_OVER}[0-9]+$`} and not exists (
  select from adjustments cancelling where cancelling.request_key = ${CARRIED_OVER}::text || ${adjustments.entryId}))`;

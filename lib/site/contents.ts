import { isNull } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { hardware, participants, teams } from "@/db/schema/roster";
import { Refusal } from "@/lib/core/refusal";
import { hasEvents } from "@/lib/events/on-show";

export interface SiteContents {
  hardware: number;
  teams: number;
  participants: number;
}

export async function countContents(db: Queryable): Promise<SiteContents> {
  return {
    hardware: await db.$count(hardware, isNull(hardware.deletedAt)),
    teams: await db.$count(teams, isNull(teams.deletedAt)),
    participants: await db.$count(participants, isNull(participants.deletedAt)),
  };
}

/** A site that was merely started is still empty. `withEvents` is for a restore, which drops them. */
export async function requireEmptySite(db: Queryable, { withEvents = false } = {}): Promise<void> {
  if (
    (await db.$count(hardware)) + (await db.$count(teams)) > 0 ||
    (withEvents && (await hasEvents(db)))
  ) {
    throw new Refusal(
      "CONFLICT",
      "This site already has hardware, teams or events. Use a new data folder or an empty database. Nothing was changed.",
    );
  }
}

import { and, count, eq, gte, inArray, isNotNull, isNull, sql } from "drizzle-orm";
import { rigs } from "@/db/schema/rigs";
import { memberships } from "@/db/schema/roster";
import { only } from "@/lib/core/collections";
import { nearestPage, type PagePlace } from "@/lib/core/pages";
import { shift } from "@/lib/core/time";
import type { App } from "@/lib/platform/app";
import { OFFLINE_AFTER_MS } from "./limits";
import { loadPublicRigs, type RigView } from "./views";

export interface LiveRigs {
  page: PagePlace;
  rigs: RigView[];
  /** Over all pages. */
  total: number;
  /** Those that run BOINC tasks included. */
  folding: number;
}

export interface LiveQuery {
  teamId?: number;
  /** As the address has it. */
  page?: string;
}

const PAGE_SIZE = 12;

/** A page of public rigs: those at work, then others that report, then those that are offline. */
export async function listLiveRigs(app: App, query: LiveQuery = {}): Promise<LiveRigs> {
  const { db } = app;
  const { teamId } = query;
  const members = db
    .select({ id: memberships.participantId })
    .from(memberships)
    .where(and(isNull(memberships.leftAt), teamId ? eq(memberships.teamId, teamId) : undefined));
  const isListed = and(
    eq(rigs.isPublic, true),
    isNotNull(rigs.lastSeenAt),
    inArray(rigs.participantId, members),
  );
  const isFresh = gte(rigs.lastSeenAt, shift(app.clock(), -OFFLINE_AFTER_MS));
  const isOnline = sql`(${isFresh} and jsonb_typeof(${rigs.report} -> 'client') = 'object')`;
  const isFolding = sql`(${isOnline} and ${rigs.lastFoldingAt} = ${rigs.lastSeenAt})`;

  const counts = only(
    await db
      .select({
        total: count(),
        folding: sql`count(*) filter (where ${isFolding})`.mapWith(Number),
      })
      .from(rigs)
      .where(isListed),
  );
  const page = nearestPage(counts.total, PAGE_SIZE, query.page);
  const rows = await db
    .select({ id: rigs.id })
    .from(rigs)
    .where(isListed)
    .orderBy(sql`case when ${isFolding} then 0 when ${isOnline} then 1 else 2 end`, rigs.id)
    .limit(PAGE_SIZE)
    .offset((page.number - 1) * PAGE_SIZE);
  const ids = rows.map((row) => row.id);
  const views = await loadPublicRigs(app, inArray(rigs.id, ids));
  return { ...counts, page, rigs: views.sort((a, b) => ids.indexOf(a.id) - ids.indexOf(b.id)) };
}

import { and, desc, eq, gt, gte, inArray, lte, sql, type SQL } from "drizzle-orm";
import { rigHours, rigs, rigUnits } from "@/db/schema/rigs";
import { participants } from "@/db/schema/roster";
import { groupBy } from "@/lib/core/collections";
import { DAY_MS, elapsedMs, HOUR_MS, shift } from "@/lib/core/time";
import { listRoster, type RosterEntry } from "@/lib/league/participants/roster";
import type { App } from "@/lib/platform/app";
import { OFFLINE_AFTER_MS } from "./limits";
import { isRegistered, type CheckedSlot, type RigReport, type RigState } from "./report";
import { rigWarnings, type RigWarning } from "./warnings";

export interface RecentUnit {
  label: string;
  outcome: string;
  credit: number | null;
  endedAt: Date;
  pointsPerHour: number | null;
}

/** What anyone may see of a public rig. */
export interface RigView {
  id: number;
  owner: Pick<RosterEntry, "id" | "displayName" | "team">;
  state: RigState;
  lastSeenAt: Date | null;
  slots: Omit<CheckedSlot, "nameMatches" | "passkeyMatches">[];
  recentUnits: RecentUnit[];
  /** The mean of the PPD reported over about the last hour, day and week. */
  averagePpd: Record<"hour" | "day" | "week", number | null>;
}

/** What its owner and the organiser see. */
export interface PrivateRigView extends RigView {
  name: string;
  isPublic: boolean;
  lastFoldingAt: Date | null;
  warnings: RigWarning[];
}

const RECENT_UNITS = 5;

async function loadRecentUnits(app: App, rigIds: number[]): Promise<Map<number, RecentUnit[]>> {
  const position = sql<number>`row_number() over (partition by ${rigUnits.rigId} order by ${rigUnits.endedAt} desc)`;
  const { rigId, label, outcome, credit, assignedAt, endedAt } = rigUnits;
  const numbered = app.db
    .select({
      rigId,
      label,
      outcome,
      credit,
      assignedAt,
      endedAt,
      position: position.as("position"),
    })
    .from(rigUnits)
    .where(inArray(rigId, rigIds))
    .as("numbered");
  const rows = await app.db
    .select()
    .from(numbered)
    .where(lte(numbered.position, RECENT_UNITS))
    .orderBy(desc(numbered.endedAt));
  const units = rows.map((row) => {
    const hours = elapsedMs(row.assignedAt, row.endedAt) / HOUR_MS;
    return { ...row, pointsPerHour: row.credit && hours > 0 ? row.credit / hours : null };
  });
  return groupBy(units, (unit) => unit.rigId);
}

async function loadAverages(
  app: App,
  rigIds: number[],
  now: Date,
): Promise<Map<number, RigView["averagePpd"]>> {
  const meanOver = (spanMs: number): SQL<number | null> => {
    const recent = gt(rigHours.hour, shift(now, -spanMs));
    return sql`sum(${rigHours.ppdSum}) filter (where ${recent}) / sum(${rigHours.samples}) filter (where ${recent})`.mapWith(
      Number,
    );
  };
  const rows = await app.db
    .select({
      rigId: rigHours.rigId,
      hour: meanOver(1.5 * HOUR_MS),
      day: meanOver(DAY_MS),
      week: meanOver(7 * DAY_MS),
    })
    .from(rigHours)
    .where(and(inArray(rigHours.rigId, rigIds), gte(rigHours.hour, shift(now, -7 * DAY_MS))))
    .groupBy(rigHours.rigId);
  return new Map(rows.map(({ rigId, ...averages }) => [rigId, averages]));
}

function stateOf(slots: CheckedSlot[]): RigState {
  return (
    (["folding", "waiting"] as const).find((state) => slots.some((slot) => slot.state === state)) ??
    "paused"
  );
}

async function loadRigs(app: App, filter?: SQL): Promise<PrivateRigView[]> {
  const now = app.clock();
  const rows = await app.db.select().from(rigs).where(filter).orderBy(rigs.id);
  if (rows.length === 0) return [];
  const ids = rows.map((row) => row.id);
  const [owners, units, averages] = await Promise.all([
    listRoster(
      app.db,
      inArray(
        participants.id,
        rows.map((row) => row.participantId),
      ),
    ),
    loadRecentUnits(app, ids),
    loadAverages(app, ids, now),
  ]);
  const withReports = rows.map((row) => {
    const report = row.report as RigReport | null;
    const online =
      report?.client && row.lastSeenAt && elapsedMs(row.lastSeenAt, now) <= OFFLINE_AFTER_MS;
    return { ...row, report: online ? report : null };
  });
  const byOwner = groupBy(withReports, (rig) => rig.participantId);

  return owners.flatMap(({ id: ownerId, displayName, team, hardware }) => {
    const own = byOwner.get(ownerId) ?? [];
    const working = own
      .flatMap((rig) => rig.report?.slots ?? [])
      .filter((slot) => isRegistered(slot) && slot.state !== "paused");
    return own.map(({ id, name, isPublic, lastSeenAt, lastFoldingAt, report }) => {
      const slots = report?.slots ?? [];
      const state = report ? stateOf(slots) : "offline";
      const recentUnits = units.get(id) ?? [];
      const warnings = rigWarnings({
        state,
        slots,
        lastSeenAt,
        hardware,
        linkedToAccount: report?.client?.linkedToAccount ?? false,
        devicesOnPasskey: working.length,
        recentOutcomes: recentUnits.map((unit) => unit.outcome),
      });
      return {
        id,
        name,
        isPublic,
        owner: { id: ownerId, displayName, team },
        state,
        lastSeenAt,
        lastFoldingAt,
        slots: slots.map(({ kind, device, state, unit }) => ({ kind, device, state, unit })),
        recentUnits,
        averagePpd: averages.get(id) ?? { hour: null, day: null, week: null },
        warnings,
      };
    });
  });
}

function ownedBy(participantIds?: number[]): SQL | undefined {
  return participantIds && inArray(rigs.participantId, participantIds);
}

export function listPrivateRigs(app: App, participantIds?: number[]): Promise<PrivateRigView[]> {
  return loadRigs(app, ownedBy(participantIds));
}

export async function listPublicRigs(app: App, participantIds?: number[]): Promise<RigView[]> {
  const views = await loadRigs(app, and(eq(rigs.isPublic, true), ownedBy(participantIds)));
  return views
    .filter((view) => view.lastSeenAt)
    .map(({ id, owner, state, lastSeenAt, slots, recentUnits, averagePpd }) => ({
      id,
      owner,
      state,
      lastSeenAt,
      slots,
      recentUnits,
      averagePpd,
    }));
}

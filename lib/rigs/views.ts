import { and, eq, inArray, isNotNull, type SQL } from "drizzle-orm";
import { rigs } from "@/db/schema/rigs";
import { participants } from "@/db/schema/roster";
import { groupBy } from "@/lib/core/collections";
import type { TeamLook } from "@/lib/core/team-look";
import { listRoster, type RosterEntry } from "@/lib/league/participants/roster";
import { loadLooks } from "@/lib/league/teams/looks";
import type { App } from "@/lib/platform/app";
import { currentReport, rigState, type RigState } from "./activity";
import { loadAverages, loadRecentUnits, type AveragePpd, type RecentUnit } from "./past-work";
import { loadProjects, type Project } from "./projects";
import { isRegistered, type CheckedSlot } from "./report";
import type { Upload } from "./snapshot";
import { rigWarnings, type RigWarning } from "./warnings";

export interface PublicSlot extends Omit<CheckedSlot, "nameMatches" | "passkeyMatches"> {
  project: Project | null;
}

/** What anyone may see of a public rig. */
export interface RigView {
  id: number;
  owner: Pick<RosterEntry, "id" | "displayName" | "team">;
  /** That of the owner's team. */
  look: TeamLook | undefined;
  state: RigState;
  /** When this view was made. */
  asOf: Date;
  lastSeenAt: Date | null;
  slots: PublicSlot[];
  uploads: Upload[];
  recentUnits: RecentUnit[];
  averagePpd: AveragePpd;
}

/** What its owner and the organiser see. */
export interface PrivateRigView extends RigView {
  name: string;
  isPublic: boolean;
  lastFoldingAt: Date | null;
  warnings: RigWarning[];
}

async function loadRigs(app: App, filter?: SQL): Promise<PrivateRigView[]> {
  const now = app.clock();
  const rows = (await app.db.select().from(rigs).where(filter).orderBy(rigs.id)).map((row) => ({
    ...row,
    report: currentReport(row, now),
  }));
  if (rows.length === 0) return [];
  const ids = rows.map((row) => row.id);
  const byOwner = groupBy(rows, (rig) => rig.participantId);
  const projectIds = rows
    .flatMap((rig) => rig.report?.slots ?? [])
    .flatMap((slot) => slot.unit?.project ?? []);
  const [owners, units, averages, projects] = await Promise.all([
    listRoster(app.db, inArray(participants.id, [...byOwner.keys()])),
    loadRecentUnits(app, ids),
    loadAverages(app, ids, now),
    loadProjects(app.db, projectIds),
  ]);
  const looks = await loadLooks(
    app.db,
    owners.map((owner) => owner.team.id),
  );

  return owners.flatMap(({ id: ownerId, displayName, team, hardware }) => {
    const own = byOwner.get(ownerId) ?? [];
    const working = own
      .flatMap((rig) => rig.report?.slots ?? [])
      .filter((slot) => isRegistered(slot) && slot.state !== "paused");
    return own.map(({ id, name, isPublic, lastSeenAt, lastFoldingAt, report }) => {
      const { slots = [], uploads = [] } = report ?? {};
      const state = rigState(report);
      const recentUnits = units.get(id) ?? [];
      const warnings = rigWarnings({
        state,
        slots,
        uploads,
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
        look: looks.get(team.id),
        state,
        asOf: now,
        lastSeenAt,
        lastFoldingAt,
        slots: slots.map(({ kind, device, state, downloading, retry, unit }) => ({
          kind,
          device,
          state,
          downloading,
          retry,
          unit,
          project: (unit && projects.get(unit.project)) ?? null,
        })),
        uploads,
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

export async function loadPublicRigs(app: App, filter?: SQL): Promise<RigView[]> {
  const views = await loadRigs(
    app,
    and(eq(rigs.isPublic, true), isNotNull(rigs.lastSeenAt), filter),
  );
  return views.map((view) => ({
    id: view.id,
    owner: view.owner,
    look: view.look,
    state: view.state,
    asOf: view.asOf,
    lastSeenAt: view.lastSeenAt,
    slots: view.slots,
    uploads: view.uploads,
    recentUnits: view.recentUnits,
    averagePpd: view.averagePpd,
  }));
}

export function listPublicRigs(app: App, participantIds?: number[]): Promise<RigView[]> {
  return loadPublicRigs(app, ownedBy(participantIds));
}

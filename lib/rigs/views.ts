import { and, eq, inArray, isNotNull, type SQL } from "drizzle-orm";
import { rigs } from "@/db/schema/rigs";
import { participants } from "@/db/schema/roster";
import { groupBy } from "@/lib/core/collections";
import type { TeamLook } from "@/lib/core/team-look";
import { listRoster, type RosterEntry } from "@/lib/league/participants/roster";
import { loadLooks } from "@/lib/league/teams/looks";
import type { App } from "@/lib/platform/app";
import { currentReport } from "./activity";
import { loadPanels, publicPanel, type PrivatePanel, type RigPanel } from "./panel";
import { usesPasskey } from "./report";

interface Owned {
  owner: Pick<RosterEntry, "id" | "displayName" | "team">;
  /** That of the owner's team. */
  look: TeamLook | undefined;
}

/** What anyone may see of a participant's public rig. */
export interface RigView extends RigPanel, Owned {}

/** What its owner and the organiser see. */
export interface PrivateRigView extends PrivatePanel, Owned {}

/** Participants' only: an entrant's rig shows nowhere but on that entrant's pages. */
async function loadRigs(app: App, filter?: SQL): Promise<PrivateRigView[]> {
  const now = app.clock();
  const rows = await app.db
    .select()
    .from(rigs)
    .where(and(isNotNull(rigs.participantId), filter))
    .orderBy(rigs.id);
  if (rows.length === 0) return [];
  const byOwner = groupBy(rows, (rig) => rig.participantId ?? 0);
  const owners = await listRoster(app.db, inArray(participants.id, [...byOwner.keys()]));
  const owned = owners.flatMap((owner) => {
    const own = byOwner.get(owner.id) ?? [];
    const slots = own.flatMap((rig) => currentReport(rig, now)?.slots ?? []);
    const devicesOnPasskey = slots.filter(usesPasskey).length;
    const registration = { hardware: owner.hardware, devicesOnPasskey };
    return own.map((rig) => ({ ...rig, owner, registration }));
  });
  const [panels, looks] = await Promise.all([
    loadPanels(app, owned, now),
    loadLooks(
      app.db,
      owners.map((owner) => owner.team.id),
    ),
  ]);
  return panels.map(([{ owner }, panel]) => ({
    ...panel,
    owner: { id: owner.id, displayName: owner.displayName, team: owner.team },
    look: looks.get(owner.team.id),
  }));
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
  return views.map((view) => ({ ...publicPanel(view), owner: view.owner, look: view.look }));
}

export function listPublicRigs(app: App, participantIds?: number[]): Promise<RigView[]> {
  return loadPublicRigs(app, ownedBy(participantIds));
}

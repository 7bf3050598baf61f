import { readdir } from "node:fs/promises";
import path from "node:path";
import type { Queryable } from "@/db/client";
import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { readStored, store } from "@/lib/platform/settings/store";
import { requireAdmin, write } from "@/lib/platform/write";
import { END_MARK, tableOfBatch } from "./format";
import { hasLeague, isOwnBackup, loadOrigin } from "./origin";
import { readBackup, readHeader } from "./read";

/** A new database stands where there was another. */
export interface Loss {
  /** The newest backup that is whole and has a league. */
  backup?: { file: string; createdAt: string };
}

/** A Loss, or false once it is known that there is none. */
const LOSS = "lost-database";

async function holdsLeague(file: string): Promise<boolean> {
  let hasTeams = false;
  let last = "";
  try {
    for await (last of readBackup(file)) hasTeams ||= tableOfBatch(last) === "teams";
  } catch {
    return false;
  }
  return hasTeams && last === END_MARK;
}

/** What an empty database has replaced, going by the backups in `folder` or by other `traces`. */
export async function findLoss(folder: string, traces: boolean): Promise<Loss | undefined> {
  const backups: NonNullable<Loss["backup"]>[] = [];
  for (const name of await readdir(folder).catch(() => [])) {
    const file = path.join(folder, name);
    const header = await readHeader(file);
    if (header) backups.push({ file, createdAt: header.createdAt });
  }
  for (const backup of backups.sort((a, b) => b.createdAt.localeCompare(a.createdAt)))
    if (await holdsLeague(backup.file)) return { backup };
  return traces ? {} : undefined;
}

/** Looks once in a database's life. What it finds stands until a restore, or an admin's word. */
export async function noticeLoss({ db }: App, folder: string, traces: boolean): Promise<void> {
  if ((await readStored(db, LOSS)) !== undefined) return;
  const loss = (await hasLeague(db)) ? undefined : await findLoss(folder, traces);
  await store(db, LOSS, loss ?? false);
}

export async function loadLoss(db: Queryable): Promise<Loss | undefined> {
  return (await readStored<Loss | false>(db, LOSS)) || undefined;
}

/** Whether `file` has the league of a database that this one has replaced. */
export async function isOfLostDatabase(db: Queryable, file: string): Promise<boolean> {
  if (isOwnBackup(await readHeader(file), await loadOrigin(db))) return false;
  const isStandIn = (await loadLoss(db)) !== undefined || !(await hasLeague(db));
  return isStandIn && holdsLeague(file);
}

export async function dismissLoss(app: App, actor: Actor): Promise<void> {
  requireAdmin(actor);
  await write(app, actor, async ({ tx, audit }) => {
    await store(tx, LOSS, false);
    audit({ action: "backup.decline", subject: "The earlier database" });
  });
}

export function restoreCommand({ backup }: Loss): string {
  return `folding-league restore ${backup ? `"${backup.file}"` : "YOUR_BACKUP"}`;
}

export function describeLoss(loss: Loss): string {
  const kept = loss.backup
    ? `Its backups are kept, and the newest is of ${loss.backup.createdAt.slice(0, 10)}.`
    : "The data folder has no backup of its league.";
  return `The database that this site had is gone, and an empty one has taken its place. ${kept} Put the database back, or run: ${restoreCommand(loss)}`;
}

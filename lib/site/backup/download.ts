import { PassThrough, type Readable } from "node:stream";
import { eq } from "drizzle-orm";
import { accounts } from "@/db/schema/access";
import { verifyPassword } from "@/lib/access/passwords";
import { Refusal } from "@/lib/core/refusal";
import { dayOf, MINUTE_MS } from "@/lib/core/time";
import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { countAttempt } from "@/lib/platform/rate-limit";
import { readStored, store } from "@/lib/platform/settings/store";
import { write } from "@/lib/platform/write";
import { streamBackup } from "./create";
import { hasLeague } from "./origin";

export type Keepsake = "backup" | "key";

interface Download {
  at: string;
  keyFingerprint: string;
  hadLeague: boolean;
}

/** A download holds a connection to the database, so a stalled one must end. */
const LONGEST_DOWNLOAD_MS = 30 * MINUTE_MS;

/** When each was last downloaded. One from before a new key, or a backup without the league, is not. */
export async function lastDownloads(app: App): Promise<Partial<Record<Keepsake, Date>>> {
  const last: Partial<Record<Keepsake, Date>> = {};
  for (const what of ["backup", "key"] as const) {
    const download = await readStored<Download>(app.db, `downloaded-${what}`);
    if (download?.keyFingerprint !== app.vault.fingerprint) continue;
    if (what === "key" || download.hadLeague || !(await hasLeague(app.db)))
      last[what] = new Date(download.at);
  }
  return last;
}

/** A session is not enough: these two files together hold every passkey. */
async function admit(app: App, actor: Actor, password: string, what: Keepsake): Promise<Download> {
  if (actor.role !== "admin") throw new Refusal("FORBIDDEN", "Only an admin can do that.");
  // Successes count too, since a backup reads the whole database.
  await countAttempt(app, "download", String(actor.accountId));
  const [account] = await app.db.select().from(accounts).where(eq(accounts.id, actor.accountId));
  if (!(await verifyPassword(password, account?.passwordHash))) {
    app.log.security.warn({ account: actor.name }, "A download was refused: wrong password");
    throw new Refusal("UNAUTHENTICATED", "That is not your password.");
  }
  return write(app, actor, async ({ tx, now, audit }) => {
    audit({ action: `${what}.download`, subject: what === "key" ? "Encryption key" : "Backup" });
    const hadLeague = await hasLeague(tx);
    return { at: now.toISOString(), keyFingerprint: app.vault.fingerprint, hadLeague };
  });
}

/** The content of an encryption-key file. */
export async function downloadKey(app: App, actor: Actor, password: string): Promise<string> {
  await store(app.db, "downloaded-key", await admit(app, actor, password, "key"));
  return `${app.config.ENCRYPTION_KEY}\n`;
}

/** Streamed, so it needs no disk. It counts as downloaded only if it gets to its end. */
export async function downloadBackup(
  app: App,
  actor: Actor,
  password: string,
): Promise<{ name: string; content: Readable }> {
  const download = await admit(app, actor, password, "backup");
  // A failure is logged below, and must not end the process if no one is reading.
  const content = new PassThrough().on("error", () => {});
  const stalled = setTimeout(() => content.destroy(new Error("Too slow")), LONGEST_DOWNLOAD_MS);
  streamBackup(app, content)
    .then(() => store(app.db, "downloaded-backup", download))
    .then(
      () => content.end(),
      (err: Error) => {
        app.log.server.warn({ err }, "A download of a backup did not finish");
        content.destroy(new Error("The backup did not finish."));
      },
    )
    .finally(() => clearTimeout(stalled));
  return { name: `league-${dayOf(app.clock())}.backup.gz`, content };
}

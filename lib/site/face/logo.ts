import type { Queryable } from "@/db/client";
import { mergeEdit } from "@/lib/core/edits";
import { sha256 } from "@/lib/core/hash";
import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { loadSettings, storeSettings } from "@/lib/platform/settings/site";
import { forget, readStored, store } from "@/lib/platform/settings/store";
import { requireAdmin, write, type Write } from "@/lib/platform/write";
import { drawLogo } from "./draw-logo";
import { LOGO_FILE_NAMES, type LogoFile } from "./logo-files";

interface StoredFile {
  version: string;
  base64: string;
}

const keyOf = (file: LogoFile): string => `logo-${file}`;

/** An edit form knows a logo by its version, which is blank for none. */
async function isWanted({ app, tx }: Write, version: string, form: object): Promise<boolean> {
  const stored = (await loadSettings(app, tx)).logo?.version;
  const names = { logo: stored && "the logo that they uploaded" };
  return mergeEdit({ ...form, logo: version }, { logo: stored ?? "" }, names).logo === version;
}

export async function setLogo(
  app: App,
  actor: Actor,
  bytes: Buffer,
  form: object = {},
): Promise<void> {
  requireAdmin(actor);
  const { aspect, files } = await drawLogo(bytes);
  const version = sha256(files.map(([, png]) => png.toString("base64")).join()).slice(0, 12);
  await write(app, actor, async (w) => {
    if (!(await isWanted(w, version, form))) return;
    for (const [file, png] of files)
      await store(w.tx, keyOf(file), {
        version,
        base64: png.toString("base64"),
      } satisfies StoredFile);
    await storeSettings(w, { logo: { version, aspect } });
  });
}

export async function removeLogo(app: App, actor: Actor, form: object = {}): Promise<void> {
  requireAdmin(actor);
  await write(app, actor, async (w) => {
    if (!(await isWanted(w, "", form))) return;
    for (const file of LOGO_FILE_NAMES) await forget(w.tx, keyOf(file));
    await storeSettings(w, { logo: null });
  });
}

export async function findLogoFile(
  db: Queryable,
  file: LogoFile,
): Promise<{ version: string; png: Buffer<ArrayBuffer> } | undefined> {
  const stored = await readStored<StoredFile>(db, keyOf(file));
  return stored && { version: stored.version, png: Buffer.from(stored.base64, "base64") };
}

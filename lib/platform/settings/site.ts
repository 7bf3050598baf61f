import type { Queryable } from "@/db/client";
import { mergeEdit } from "@/lib/core/edits";
import { parseInput } from "@/lib/core/refusal";
import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { requireAdmin, write } from "@/lib/platform/write";
import { DEFAULT_SETTINGS, fixedSettings, settingsSchema, type Settings } from "./schema";
import { readStored, store } from "./store";

const KEY = "site";

/** Defaults, under what the admin saved, under what the environment fixes. */
export async function loadSettings(app: App, db: Queryable = app.db): Promise<Settings> {
  const saved = await readStored<Partial<Settings>>(db, KEY);
  return { ...DEFAULT_SETTINGS, ...saved, ...fixedSettings(app.config) };
}

/** Saves the settings named in `input`, except those that the environment fixes. */
export async function updateSettings(
  app: App,
  actor: Actor,
  input: Partial<Record<keyof Settings, unknown>>,
): Promise<Settings> {
  requireAdmin(actor);
  return write(app, actor, async ({ tx, audit }) => {
    const before = await loadSettings(app, tx);
    const after = parseInput(settingsSchema, {
      ...before,
      ...mergeEdit(input, before),
      ...fixedSettings(app.config),
    });
    const changed = (Object.keys(after) as (keyof Settings)[]).filter(
      (key) => after[key] !== before[key],
    );
    if (changed.length === 0) return after;
    const pick = (from: Settings): object =>
      Object.fromEntries(changed.map((key) => [key, from[key]]));
    await store(tx, KEY, { ...(await readStored<object>(tx, KEY)), ...pick(after) });
    audit({
      action: "settings.update",
      subject: "Settings",
      before: pick(before),
      after: pick(after),
    });
    return after;
  });
}

import { isDeepStrictEqual } from "node:util";
import type { Queryable } from "@/db/client";
import { mergeEdit } from "@/lib/core/edits";
import { parseInput } from "@/lib/core/refusal";
import type { App } from "@/lib/platform/app";
import type { Write } from "@/lib/platform/write";
import {
  DEFAULT_SETTINGS,
  fixedSettings,
  settingsSchema,
  type SettingName,
  type Settings,
} from "./schema";
import { readStored, store, storedText } from "./store";

const KEY = "site";

export type SettingsInput = Partial<Record<SettingName, unknown>>;

/** Defaults, under what the admin saved, under what the environment fixes. */
function layered(app: App, saved?: Partial<Settings>): Settings {
  return { ...DEFAULT_SETTINGS, ...saved, ...fixedSettings(app.config) };
}

export async function loadSettings(app: App, db: Queryable = app.db): Promise<Settings> {
  return layered(app, await readStored(db, KEY));
}

/** Lets another query fetch the settings on its way. `settingsFrom` reads what it gives. */
export const savedSettings = storedText(KEY);

export function settingsFrom(app: App, saved?: string | null): Settings {
  return layered(app, saved ? JSON.parse(saved) : undefined);
}

/** Stores and audits those of the values that differ from the present ones. */
export async function storeSettings(
  { app, tx, audit }: Write,
  values: Partial<Settings>,
): Promise<void> {
  const before = await loadSettings(app, tx);
  const changed = (Object.keys(values) as (keyof Settings)[]).filter(
    (key) => !isDeepStrictEqual(values[key], before[key]),
  );
  if (changed.length === 0) return;
  const pick = (from: Partial<Settings>): object =>
    Object.fromEntries(changed.map((key) => [key, from[key]]));
  await store(tx, KEY, { ...(await readStored<object>(tx, KEY)), ...pick(values) });
  audit({
    action: "settings.update",
    subject: "Settings",
    before: pick(before),
    after: pick(values),
  });
}

/** The settings as they would be with `input`. Those that the environment fixes stay. */
export function parseSettings(app: App, before: Settings, input: SettingsInput): Settings {
  const given = { ...before, ...mergeEdit(input, before), ...fixedSettings(app.config) };
  return { ...before, ...parseInput(settingsSchema, given) };
}

import { z } from "zod";
import type { Queryable } from "@/db/client";
import { LOG_LEVELS, type LogLevel } from "@/lib/core/config";
import { mergeEdit } from "@/lib/core/edits";
import { LOG_CHANNELS, type LogChannel } from "@/lib/core/logging/loggers";
import { parseInput } from "@/lib/core/refusal";
import type { Actor } from "./actor";
import type { App } from "./app";
import { readStored, store } from "./settings/store";
import { requireAdmin, write } from "./write";

export type LogLevels = Record<LogChannel, LogLevel>;

const KEY = "log-levels";
const levelsSchema = z.record(z.enum(LOG_CHANNELS), z.enum(LOG_LEVELS, "Choose a level."));

/** Gives this process the stored levels. Each instance calls it regularly. */
export async function applyLogLevels(app: App, db: Queryable = app.db): Promise<LogLevels> {
  const stored = await readStored<Partial<LogLevels>>(db, KEY);
  for (const channel of LOG_CHANNELS)
    app.log[channel].level = stored?.[channel] ?? app.config.LOG_LEVEL;
  return Object.fromEntries(
    LOG_CHANNELS.map((channel) => [channel, app.log[channel].level]),
  ) as LogLevels;
}

export async function setLogLevels(
  app: App,
  actor: Actor,
  rawInput: Record<string, unknown>,
): Promise<void> {
  requireAdmin(actor);
  await write(app, actor, async ({ tx, audit }) => {
    const before = await applyLogLevels(app, tx);
    const input = mergeEdit(rawInput, before);
    const after = parseInput(
      levelsSchema,
      Object.fromEntries(LOG_CHANNELS.map((channel) => [channel, input[channel]])),
    );
    // A channel left at LOG_LEVEL keeps following it.
    await store(
      tx,
      KEY,
      Object.fromEntries(
        Object.entries(after).filter(([, level]) => level !== app.config.LOG_LEVEL),
      ),
    );
    audit({ action: "settings.update", subject: "Log levels", before, after });
  });
  await applyLogLevels(app);
}

import { MINUTE_MS } from "@/lib/core/time";

export const MAX_SNAPSHOT_BYTES = 32 * 1024;
export const MAX_SLOTS = 16;
export const MAX_FINISHED_UNITS = 20;
export const MAX_RIGS = 5;
export const RIG_RETENTION_DAYS = 30;
export const OFFLINE_AFTER_MS = 5 * MINUTE_MS;
export const SNAPSHOT_PATH = "/api/rigs/snapshot";
export const REPORTER_PATH = "/folding-league-reporter.mjs";

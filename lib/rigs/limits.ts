import { MINUTE_MS } from "@/lib/core/time";

export const MAX_SNAPSHOT_BYTES = 32 * 1024;
export const MAX_SLOTS = 16;
export const MAX_FINISHED_UNITS = 20;
export const MAX_UPLOADS = 8;
export const MAX_RIGS = 5;
export const RIG_RETENTION_DAYS = 30;
/** After its event has closed. */
export const ENTRANT_TOKEN_DAYS = 7;
export const OFFLINE_AFTER_MS = 5 * MINUTE_MS;
export const UPLOAD_PATIENCE_MS = 30 * MINUTE_MS;
/** How many projects Folding@home is asked about, and how many answers are kept. */
export const PROJECT_LIMITS = { perSnapshot: 4, perParticipantDay: 30, perHour: 120, kept: 5000 };
export const SNAPSHOT_PATH = "/api/rigs/snapshot";
export const REPORTER_PATH = "/folding-league-reporter.mjs";
/** How much a BOINC snapshot lists. With the longest names, it must stay in MAX_SNAPSHOT_BYTES. */
export const BOINC_LISTED = { running: 16, queue: 6, projects: 16, failures: 5, gpus: 4 };
export const BOINC_TEXT_LENGTH = { project: 50, app: 50, task: 80, device: 70 };

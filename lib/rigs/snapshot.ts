import { z } from "zod";
import { boincSchema } from "./boinc/snapshot";
import { MAX_FINISHED_UNITS, MAX_SLOTS, MAX_UPLOADS } from "./limits";
import { span, text, time } from "./snapshot-values";

// What the reporter posts. Reporters outlive site versions: only ever add optional fields.
// A site drops fields that it does not know, but refuses a new value of an old one.

const amount = z.number().min(0).max(1e12);

const unitId = z.object({
  project: z.int32().min(0),
  run: z.int32().min(0),
  clone: z.int32().min(0),
  gen: z.int32().min(0),
});

const unitSchema = unitId.extend({
  progress: z.number().min(0).max(1),
  ppd: amount.nullable(),
  credit: amount.nullable(),
  secondsLeft: span.nullable(),
  assignedAt: time.nullable(),
  timeoutAt: time.nullable(),
  deadlineAt: time.nullable(),
});

/** The client is backing off from a server. */
const retrySchema = z.object({ failures: z.int32().min(0), secondsToNext: span.nullable() });

const slotSchema = z.object({
  kind: z.enum(["gpu", "cpu"]),
  device: text(200),
  state: z.enum(["folding", "paused", "waiting"]),
  /** Refines "waiting": it has been given work, and is fetching that or its core. */
  downloading: z.boolean().optional(),
  retry: retrySchema.optional(),
  /** Null where the client did not say. */
  foldingName: text(100).nullable(),
  /** See passkeyProof. Null where the client did not say. */
  passkeyProof: text(64).nullable(),
  unit: unitSchema.nullable(),
});

/** A finished unit that has yet to reach its server. It holds no slot. */
const uploadSchema = unitId.extend({
  retry: retrySchema.optional(),
  /** Null where the client did not say. */
  secondsSinceFinish: span.nullable(),
});

const finishedUnitSchema = unitId.extend({
  outcome: text(40),
  credit: amount.nullable(),
  assignedAt: time,
  endedAt: time,
});

export const snapshotSchema = z.object({
  /** Null while the reporter cannot reach the client. */
  client: z.object({ version: text(40), linkedToAccount: z.boolean() }).nullable(),
  slots: z.array(slotSchema).max(MAX_SLOTS),
  uploads: z.array(uploadSchema).max(MAX_UPLOADS).optional(),
  finished: z.array(finishedUnitSchema).max(MAX_FINISHED_UNITS),
  /** Makes it a BOINC rig, whose lists above are empty. */
  boinc: boincSchema.optional(),
});

export type Snapshot = z.output<typeof snapshotSchema>;
export type Slot = z.output<typeof slotSchema>;
export type Unit = z.output<typeof unitSchema>;
export type UnitId = z.output<typeof unitId>;
export type Retry = z.output<typeof retrySchema>;
export type Upload = z.output<typeof uploadSchema>;
export type FinishedUnit = z.output<typeof finishedUnitSchema>;

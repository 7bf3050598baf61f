import { z } from "zod";
import { BOINC_LISTED, BOINC_TEXT_LENGTH } from "../limits";
import { span, text, time } from "../snapshot-values";

// All that a BOINC rig tells the site. Any other field is dropped.

const tally = z.int32().min(0);
const device = text(BOINC_TEXT_LENGTH.device);
const projectName = text(BOINC_TEXT_LENGTH.project);

const taskState = z.enum([
  "running",
  "ready",
  "downloading",
  /** By hand, alone or with its project. */
  "suspended",
  /** It needs a GPU, and GPU work is suspended. */
  "gpuSuspended",
  "gpuMissing",
  "needsMemory",
  "needsNetwork",
  /** Its application has asked to be run later. */
  "postponed",
  "uploading",
  /** Uploaded, and yet to be reported to its project. */
  "finished",
]);

const taskId = z.object({
  project: projectName,
  app: text(BOINC_TEXT_LENGTH.app).nullable(),
  name: text(BOINC_TEXT_LENGTH.task),
});

const taskSchema = taskId.extend({
  device,
  // A later reporter may know more reasons to wait.
  state: taskState.catch("ready"),
  progress: z.number().min(0).max(1),
  /** Of running time. */
  secondsLeft: span.nullable(),
  deadlineAt: time.nullable(),
  /** Judged on the rig, which alone sees the whole queue. */
  isLate: z.boolean(),
});

const projectSchema = z.object({
  name: projectName,
  /** In a row. */
  failedContacts: tally,
  isSuspended: z.boolean(),
  takesNoNewTasks: z.boolean(),
  downloadsFail: z.boolean(),
  uploadsFail: z.boolean(),
});

const failureSchema = taskId.extend({ exitStatus: z.int32(), endedAt: time });

export const boincSchema = z.object({
  host: z.object({
    cpu: device.nullable(),
    threads: tally,
    os: device.nullable(),
    /** One for each make, named after its best card. */
    gpus: z.array(z.object({ name: device, count: tally })).max(BOINC_LISTED.gpus),
  }),
  /** BOINC's own numbers for why it has suspended each, or 0. */
  suspended: z.object({ tasks: tally, gpu: tally, network: tally }),
  /** BOINC wants the internet, and cannot reach it. */
  lacksConnection: z.boolean(),
  projects: z.array(projectSchema).max(BOINC_LISTED.projects),
  running: z.array(taskSchema).max(BOINC_LISTED.running),
  /** Late ones first, then by deadline. */
  queue: z.array(taskSchema).max(BOINC_LISTED.queue),
  /** Of all tasks, listed or not. */
  counts: z.object(
    Object.fromEntries(taskState.options.map((state) => [state, tally.optional()])) as Record<
      TaskState,
      z.ZodOptional<typeof tally>
    >,
  ),
  lateCount: tally,
  /** Newest first. */
  failures: z.array(failureSchema).max(BOINC_LISTED.failures),
  /** Of the last few tasks to end. */
  lastEnded: z.object({ total: tally, failed: tally }),
});

export type TaskState = z.output<typeof taskState>;
export type Boinc = z.output<typeof boincSchema>;
export type BoincTask = z.output<typeof taskSchema>;
export type BoincTaskId = z.output<typeof taskId>;
export type BoincProject = z.output<typeof projectSchema>;
export type BoincFailure = z.output<typeof failureSchema>;

import { larsJob } from "@/lib/hardware/lars-job";
import { closeJob, openJob, reviseJob } from "@/lib/months/jobs";
import { notifyJob } from "@/lib/notifications/job";
import { pollJob } from "@/lib/polling/job";
import { requestJob } from "@/lib/requests/job";
import { rosterJob } from "@/lib/roster-import/job";
import { tidyJob } from "./tidy";
import type { JobDefinition, JobKind } from "./types";

/** They run in the order of JOB_KINDS: readings first, so that a close has them. */
export const JOBS: Record<JobKind, JobDefinition> = {
  poll: pollJob,
  open: openJob,
  close: closeJob,
  revise: reviseJob,
  request: requestJob,
  lars: larsJob,
  roster: rosterJob,
  notify: notifyJob,
  tidy: tidyJob,
};

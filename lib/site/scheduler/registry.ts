import { larsJob } from "@/lib/league/hardware/lars-job";
import { requestJob } from "@/lib/league/requests/job";
import { rosterJob } from "@/lib/league/roster-import/job";
import { pollJob } from "@/lib/ledger/polling/job";
import type { JobDefinition, JobKind } from "@/lib/platform/jobs/types";
import { notifyJob } from "@/lib/site/notifications/job";
import { closeJob, openJob, reviseJob } from "@/lib/standings/results/jobs";
import { tidyJob } from "./tidy";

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

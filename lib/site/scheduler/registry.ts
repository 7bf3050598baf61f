import { sourceJob } from "@/lib/events/reading/job";
import { eventJob } from "@/lib/events/scoring/job";
import { larsJob } from "@/lib/league/hardware/lars-job";
import { requestJob } from "@/lib/league/requests/job";
import { watchJob } from "@/lib/league/requests/watch";
import { rosterJob } from "@/lib/league/roster-import/job";
import { pollJob } from "@/lib/ledger/polling/job";
import type { JobDefinition, JobKind } from "@/lib/platform/jobs/types";
import { clockJob } from "@/lib/site/clock/job";
import { notifyJob } from "@/lib/site/notifications/job";
import { feedJob } from "@/lib/standings/happenings/job";
import { closeJob, openJob, reviseJob } from "@/lib/standings/results/jobs";
import { tidyJob } from "./tidy";

/** They run in the order of JOB_KINDS: readings and overdue changes first, so that a close has them. */
export const JOBS: Record<JobKind, JobDefinition> = {
  clock: clockJob,
  poll: pollJob,
  watch: watchJob,
  request: requestJob,
  open: openJob,
  close: closeJob,
  revise: reviseJob,
  source: sourceJob,
  event: eventJob,
  lars: larsJob,
  roster: rosterJob,
  feed: feedJob,
  notify: notifyJob,
  tidy: tidyJob,
};

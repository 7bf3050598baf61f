import { eq } from "drizzle-orm";
import { jobRuns } from "@/db/schema/jobs";
import { requests } from "@/db/schema/requests";
import { count } from "@/lib/core/format";
import { listOpenEvents } from "@/lib/events/event";
import type { App } from "@/lib/platform/app";
import { listJobRuns, type JobRun } from "@/lib/platform/jobs/records";
import type { JobKind } from "@/lib/platform/jobs/types";
import { monthName, shiftMonth } from "@/lib/scoring/calendar";
import { closeDeadline } from "@/lib/standings/results/close";
import { loadStatus } from "@/lib/standings/status";
import { dueJobs } from "./due";
import { JOBS } from "./registry";

export interface Upcoming {
  label: string;
  at: Date;
  overdue?: boolean;
}

/** What is due now and what comes next, in order. */
export async function listUpcoming(app: App): Promise<Upcoming[]> {
  const { config, db } = app;
  const { calendar, window, running, nextUpdate, provisional } = await loadStatus(app);
  const next = running ? calendar(shiftMonth(window.month, 1)) : window;
  const deferred = await db.$count(requests, eq(requests.state, "deferred"));
  const closes = config.ENABLE_MONTHLY_RESULT_STORAGE;
  const candidates = [
    ...(await dueJobs(app)).map((job) => ({
      label: JOBS[job.kind].label,
      at: new Date(job.dueAt),
      overdue: true,
    })),
    nextUpdate && { label: "Poll", at: nextUpdate },
    ...provisional.map(
      (month) =>
        closes && { label: `Close ${monthName(month)}, at the latest`, at: closeDeadline(month) },
    ),
    { label: `End of ${monthName(window.month)}`, at: window.endsAt },
    deferred > 0 && {
      label: `Apply ${count(deferred, "deferred change")}`,
      at: running ? window.endsAt : window.opensAt,
    },
    config.ENABLE_LARS_HARDWARE_UPDATE && {
      label: "Refresh multipliers from LARS",
      at: window.endsAt,
    },
    { label: `Open ${monthName(next.month)}`, at: next.opensAt },
    ...(await listOpenEvents(db))
      .flatMap(({ name, startsAt, endsAt }) => [
        { label: `Start of ${name}`, at: startsAt },
        { label: `End of ${name}`, at: endsAt },
      ])
      .filter(({ at }) => at > app.clock()),
  ];
  return candidates.flatMap((item) => item || []).sort((a, b) => a.at.getTime() - b.at.getTime());
}

export async function latestRun(app: App, kind: JobKind): Promise<JobRun | undefined> {
  return (await listJobRuns(app.db, eq(jobRuns.kind, kind), 1))[0];
}

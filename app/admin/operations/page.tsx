import type { ReactNode } from "react";
import { requireAccount } from "@/app/_server/session";
import { DataTable, type DataColumn } from "@/components/admin/data-table";
import { Confirm } from "@/components/forms/confirm";
import { FieldRow, SelectField } from "@/components/forms/fields";
import { Form, Submit } from "@/components/forms/form";
import { Tag } from "@/components/ui/feedback";
import { StatGrid } from "@/components/ui/figures";
import { Card, Columns, PageHeader } from "@/components/ui/layout";
import { Time } from "@/components/ui/time";
import { LOG_LEVELS, usesInngest } from "@/lib/core/config";
import { count } from "@/lib/core/format";
import { LOG_CHANNELS, type LogChannel } from "@/lib/core/logging/loggers";
import { elapsedMs } from "@/lib/core/time";
import { upstreamHealth } from "@/lib/ledger/polling/health";
import { getApp } from "@/lib/platform/app";
import { listJobRuns, type JobRun } from "@/lib/platform/jobs/records";
import { applyLogLevels } from "@/lib/platform/log-levels";
import { monthName } from "@/lib/scoring/calendar";
import { lastDailyBackup } from "@/lib/site/backup/rotation";
import { listUpcoming } from "@/lib/site/scheduler/overview";
import { JOBS } from "@/lib/site/scheduler/registry";
import { JOB_RETENTION_DAYS } from "@/lib/site/scheduler/tidy";
import { loadStatus } from "@/lib/standings/status";
import { JobCard } from "../job-card";
import { closeNow, runJob, saveLogLevels, saveResult } from "./actions";

export const metadata = { title: "Operations" };

const RUNS_SHOWN = 2000;
const COLUMNS: DataColumn[] = [
  { key: "started", header: "Started", kind: "time" },
  { key: "job", header: "Job" },
  { key: "by", header: "By" },
  { key: "status", header: "Outcome" },
  { key: "summary", header: "Summary" },
  { key: "took", header: "Took", kind: "duration" },
];
const OUTCOMES: Record<JobRun["status"], string> = {
  queued: "Waiting",
  running: "Running",
  done: "Done",
  partial: "Partly done",
  failed: "Failed",
};
const CHANNEL_NAMES: Record<LogChannel, string> = {
  server: "Server",
  audit: "Changes",
  security: "Security",
  stats: "Folding@home",
  lars: "LARS",
  sql: "SQL",
};
const LEVEL_OPTIONS = LOG_LEVELS.map((level) => ({ value: level, label: level }));

export default async function OperationsPage(): Promise<ReactNode> {
  await requireAccount();
  const app = getApp();
  const [runs, upcoming, health, status, levels, backup] = await Promise.all([
    listJobRuns(app.db, undefined, RUNS_SHOWN),
    listUpcoming(app),
    upstreamHealth(app),
    loadStatus(app),
    applyLogLevels(app),
    lastDailyBackup(app.db),
  ]);
  const rows = runs.map(
    ({ kind, startedAt, finishedAt, dueAt, requestedBy, status, summary, attempts }) => ({
      started: (startedAt ?? dueAt).getTime(),
      job: JOBS[kind].label,
      by: requestedBy ?? "schedule",
      status: attempts > 1 ? `${OUTCOMES[status]} (attempt ${attempts})` : OUTCOMES[status],
      summary,
      took: startedAt && finishedAt && elapsedMs(startedAt, finishedAt),
    }),
  );
  return (
    <>
      <PageHeader title="Operations" />
      <StatGrid
        figures={[
          {
            label: "Folding@home",
            value: health.failing === 0 ? "No failures" : `${health.failing} failing`,
            note: `of ${count(health.polled, "participant")}`,
          },
          {
            label: "Last good poll",
            value: status.lastUpdate ? (
              <Time at={status.lastUpdate} style="clock-zone" />
            ) : (
              "None yet"
            ),
            note: status.lastUpdate && <Time at={status.lastUpdate} />,
          },
          { label: "Jobs are run by", value: usesInngest(app.config) ? "Inngest" : "The timer" },
          {
            label: "Daily backup",
            value: backup ? (
              backup.failure ? (
                "Failed"
              ) : (
                <Time at={new Date(backup.at)} style="day" />
              )
            ) : (
              "None"
            ),
            note: backup ? backup.failure : "Only for the embedded database",
          },
        ]}
      />
      <Columns>
        <JobCard kind="poll" />
        <JobCard kind="lars" />
        <Card title="Due next">
          <ul className="space-y-2 text-sm">
            {upcoming.map(({ label, at, overdue }, index) => (
              <li key={index} className="flex flex-wrap justify-between gap-x-3">
                {label}{" "}
                <span className="text-muted">
                  {overdue ? <Tag tone="warn">Due now</Tag> : <Time at={at} />}
                </span>
              </li>
            ))}
          </ul>
          <Form action={runJob} inline>
            <Submit tone="plain">Run what is due now</Submit>
          </Form>
        </Card>
        <Card
          title="Results"
          hint="Months close by themselves. Saving keeps a copy of today’s standings as a revision, and resets nothing."
        >
          <Form action={saveResult} inline>
            <Submit tone="plain">Save current standings as a result</Submit>
          </Form>
          {status.provisional.map((month) => (
            <Confirm
              key={month}
              action={closeNow}
              hidden={{ month }}
              label={`Close ${monthName(month)} now…`}
              confirm="Close month"
            >
              The result is stored as it stands, and says what was missing. Late readings make a
              revision.
            </Confirm>
          ))}
        </Card>
      </Columns>
      <Card title="Job runs" hint={`Kept for ${JOB_RETENTION_DAYS} days.`} flush>
        <DataTable label="job runs" columns={COLUMNS} rows={rows} empty="Nothing has run yet." />
      </Card>
      <Card
        title="Log levels"
        hint="They apply within seconds, on every instance. SQL is logged at debug, without its parameters."
      >
        <Form action={saveLogLevels} edits>
          <FieldRow>
            {LOG_CHANNELS.map((channel) => (
              <SelectField
                key={channel}
                name={channel}
                label={CHANNEL_NAMES[channel]}
                options={LEVEL_OPTIONS}
                initial={levels[channel]}
              />
            ))}
          </FieldRow>
          <Submit tone="plain">Save log levels</Submit>
        </Form>
      </Card>
    </>
  );
}

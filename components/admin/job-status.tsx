import type { ReactNode } from "react";
import { AutoRefresh } from "@/components/site/auto-refresh";
import { Notice, type Tone } from "@/components/ui/feedback";
import { Time } from "@/components/ui/time";
import type { JobRun } from "@/lib/platform/jobs/records";

const TONES: Record<JobRun["status"], Tone> = {
  queued: "info",
  running: "info",
  done: "good",
  partial: "warn",
  failed: "bad",
};

/** A job's progress, kept fresh until it has an outcome. */
export function JobStatus({ run }: { run?: JobRun }): ReactNode {
  if (!run) return null;
  const { status, summary, finishedAt, progressDone, progressTotal } = run;
  return (
    <Notice tone={TONES[status]} role="status">
      {finishedAt ? (
        <>
          {summary}
          <span className="block text-xs">
            <Time at={finishedAt} />
          </span>
        </>
      ) : (
        <>
          {status === "queued"
            ? "Waiting to start…"
            : progressTotal > 0
              ? `Working: ${progressDone} of ${progressTotal} done…`
              : "Working…"}
          <progress
            aria-label="Progress"
            className="mt-1 block w-full"
            max={progressTotal || undefined}
            value={progressDone || undefined}
          />
          <AutoRefresh seconds={1} />
        </>
      )}
    </Notice>
  );
}

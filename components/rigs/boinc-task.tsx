import clsx from "clsx";
import type { ReactNode } from "react";
import { formatDuration } from "@/lib/core/format";
import { MINUTE_MS, SECOND_MS, shift } from "@/lib/core/time";
import type { BoincFailure, BoincTask, BoincTaskId } from "@/lib/rigs/boinc/snapshot";
import { failureWords, TASK_STATE_NAMES } from "@/lib/rigs/boinc/words";
import { percentDone, ProgressBar } from "./progress-bar";
import { RelativeTime } from "./relative-time";
import type { Times } from "./slot-view";

function Title({ task: { project, app } }: { task: BoincTaskId }): ReactNode {
  return (
    <p className="min-w-0 text-sm">
      <bdi className="font-semibold">{project}</bdi>
      {app && (
        <span className="text-muted">
          {" · "}
          <bdi>{app}</bdi>
        </span>
      )}
    </p>
  );
}

/** BOINC Manager lists a task by this. */
function Name({ task }: { task: BoincTaskId }): ReactNode {
  return <bdi className="sub truncate">{task.name}</bdi>;
}

function Deadline({ task, now }: { task: BoincTask; now: Date }): ReactNode {
  if (!task.deadlineAt) return null;
  const at = new Date(task.deadlineAt);
  return (
    <>
      {" · "}
      <span className={clsx("inline-block", task.isLate && "font-semibold text-warn")}>
        Deadline <RelativeTime at={at} now={now} />
        {task.isLate && at > now && ", which it will miss"}
      </span>
    </>
  );
}

export function RunningTask({
  task,
  colour,
  seenAt,
  now,
}: { task: BoincTask; colour: string | undefined } & Times): ReactNode {
  return (
    <li className="space-y-1.5">
      <div className="flex items-end justify-between gap-3">
        <Title task={task} />
        <p className="figure text-lg leading-none font-bold">{percentDone(task.progress)}</p>
      </div>
      <ProgressBar progress={task.progress} colour={colour} />
      <p className="text-xs text-muted">
        <bdi>{task.device}</bdi>
        {task.secondsLeft !== null && (
          <>
            {" · "}Finish{" "}
            <RelativeTime at={shift(seenAt, task.secondsLeft * SECOND_MS)} now={now} />
          </>
        )}
        <Deadline task={task} now={now} />
      </p>
    </li>
  );
}

export function QueuedTask({ task, now }: { task: BoincTask; now: Date }): ReactNode {
  const { state, progress, secondsLeft } = task;
  return (
    <li>
      <Title task={task} />
      <p className="text-xs text-muted">
        {TASK_STATE_NAMES[state]} · <bdi>{task.device}</bdi>
        {progress > 0 && ` · ${percentDone(progress)} done`}
        {secondsLeft !== null &&
          ` · Needs ${formatDuration(Math.max(MINUTE_MS, secondsLeft * SECOND_MS))}`}
        <Deadline task={task} now={now} />
      </p>
      <Name task={task} />
    </li>
  );
}

export function FailedTask({ task, now }: { task: BoincFailure; now: Date }): ReactNode {
  return (
    <li>
      <Title task={task} />
      <p className="text-xs text-muted">
        {failureWords(task.exitStatus)}, <RelativeTime at={new Date(task.endedAt)} now={now} />
      </p>
      <Name task={task} />
    </li>
  );
}

import type { ReactNode } from "react";
import { Notice } from "@/components/ui/feedback";
import { Disclosure } from "@/components/ui/layout";
import { Link } from "@/components/ui/link";
import { count, formatList, formatNumber } from "@/lib/core/format";
import {
  countQueued,
  countTasks,
  describeLateTasks,
  describeStuckUploads,
  listHindrances,
} from "@/lib/rigs/boinc/activity";
import type { Boinc } from "@/lib/rigs/boinc/snapshot";
import { FailedTask, QueuedTask, RunningTask } from "./boinc-task";
import type { Times } from "./slot-view";

/** Of the running tasks. A CPU runs one on each thread, which would fill a phone's screen. */
const TASKS_SHOWN = 3;

function describeHost({ cpu, threads, os, gpus }: Boinc["host"]): string {
  const parts = [
    ...(cpu ? [`${cpu} (${count(threads, "thread")})`] : []),
    ...gpus.map(({ name, count }) => (count > 1 ? `${name} (best of ${count})` : name)),
  ];
  return `BOINC${os ? ` on ${os}` : ""}${parts.length > 0 ? `, with ${formatList(parts)}` : ""}.`;
}

function Unlisted({ tasks }: { tasks: number }): ReactNode {
  return tasks > 0 && <p className="text-xs text-muted">{`And ${formatNumber(tasks)} more.`}</p>;
}

interface RunningProps extends Times {
  boinc: Boinc;
  /** Of the progress bars. */
  colour: string | undefined;
  /** Where the whole panel is. With it, this one is cut short. */
  moreHref: string | undefined;
}

function Running({ boinc, moreHref, ...look }: RunningProps): ReactNode {
  const { running } = boinc;
  if (running.length === 0) return null;
  const list = (from: number, to?: number): ReactNode => (
    <ul className="space-y-4">
      {running.slice(from, to).map((task, index) => (
        <RunningTask key={index} task={task} {...look} />
      ))}
    </ul>
  );
  const total = countTasks(boinc, "running");
  const more = count(total - TASKS_SHOWN, "more running task");
  return (
    <>
      {list(0, TASKS_SHOWN)}
      {total > TASKS_SHOWN &&
        (moreHref ? (
          <p className="text-sm">
            <Link href={moreHref}>{more}</Link>
          </p>
        ) : (
          <Disclosure summary={more}>
            {list(TASKS_SHOWN)}
            <Unlisted tasks={total - running.length} />
          </Disclosure>
        ))}
    </>
  );
}

function Queue({ boinc, now }: { boinc: Boinc; now: Date }): ReactNode {
  const { queue } = boinc;
  // A finished task is listed only if it is late.
  const finished = queue.filter(({ state }) => state === "uploading" || state === "finished");
  const total = countQueued(boinc) + finished.length;
  if (queue.length === 0) return null;
  return (
    <Disclosure summary={`Queue: ${count(total, "task")}`}>
      <ul className="space-y-3">
        {queue.map((task, index) => (
          <QueuedTask key={index} task={task} now={now} />
        ))}
      </ul>
      <Unlisted tasks={total - queue.length} />
    </Disclosure>
  );
}

/** Its children end the small print. */
export function BoincView({
  children,
  ...props
}: RunningProps & { children: ReactNode }): ReactNode {
  const { boinc, now } = props;
  const hindrances = listHindrances(boinc);
  const alarms = [describeLateTasks(boinc, now), describeStuckUploads(boinc)];
  const unsent = countTasks(boinc, "uploading", "finished");
  return (
    <>
      {hindrances.length > 0 && (
        <Notice tone={hindrances.some(({ needsOwner }) => needsOwner) ? "warn" : "info"}>
          {hindrances.map(({ text }) => text).join(" ")}
        </Notice>
      )}
      {alarms.map(
        (text) =>
          text && (
            <Notice key={text} tone="warn">
              {text}
            </Notice>
          ),
      )}
      <Running {...props} />
      <div className="space-y-1 border-t border-line pt-3">
        <p className="text-xs text-muted">
          {unsent > 0 &&
            `${count(unsent, "finished task has", "finished tasks have")} yet to be sent. `}
          <bdi>{describeHost(boinc.host)}</bdi> {children}
        </p>
        <Queue boinc={boinc} now={now} />
        {boinc.failures.length > 0 && (
          <Disclosure summary="Recent failures">
            <ul className="space-y-3">
              {boinc.failures.map((task, index) => (
                <FailedTask key={index} task={task} now={now} />
              ))}
            </ul>
          </Disclosure>
        )}
      </div>
    </>
  );
}

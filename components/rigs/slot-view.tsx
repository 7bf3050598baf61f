import type { ReactNode } from "react";
import { Notice } from "@/components/ui/feedback";
import { count, formatCompact, formatNumber } from "@/lib/core/format";
import { SECOND_MS, shift } from "@/lib/core/time";
import { isStuck, slotState } from "@/lib/rigs/activity";
import { expectedFinish, missesTimeout, speedMargin, unitLabel } from "@/lib/rigs/report";
import type { Retry, Unit, Upload } from "@/lib/rigs/snapshot";
import type { PublicSlot } from "@/lib/rigs/panel";
import { percentDone, ProgressBar } from "./progress-bar";
import { ProjectNote } from "./project-note";
import { RelativeTime } from "./relative-time";
import { StateTag } from "./state-tag";

/** The time of the rig's last report, and that of the render. */
export interface Times {
  seenAt: Date;
  now: Date;
}

/** In three columns, and without those that the client did not give. */
function Figures({ rows, small }: { rows: [string, ReactNode][]; small?: boolean }): ReactNode {
  const given = rows.filter(([, value]) => value);
  if (given.length === 0) return null;
  return (
    <dl className="grid grid-cols-3 gap-x-2 tabular-nums">
      {given.map(([label, value]) => (
        <div key={label}>
          <dt className="sub">{label}</dt>
          <dd className={small ? "text-xs" : "text-sm font-bold sm:text-base"}>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

function UnitFigures({ unit, seenAt, now }: { unit: Unit } & Times): ReactNode {
  const number = (value: number | null): ReactNode => value !== null && formatNumber(value);
  const time = (value: Date | string | null): ReactNode =>
    value && <RelativeTime at={new Date(value)} now={now} />;
  const margin = speedMargin(unit, seenAt);
  const speed =
    margin !== null && `${margin < 100 ? margin.toFixed(1) : formatCompact(margin)}× the minimum`;
  return (
    <>
      <Figures
        rows={[
          ["PPD", number(unit.ppd)],
          ["Estimated credit", number(unit.credit)],
          ["Expected finish", time(expectedFinish(unit, seenAt))],
        ]}
      />
      <Figures
        small
        rows={[
          ["Timeout", time(unit.timeoutAt)],
          ["Deadline", time(unit.deadlineAt)],
          ["Speed", speed],
        ]}
      />
      {missesTimeout(unit, seenAt) && (
        <p className="text-xs font-medium text-warn">Too late for the timeout, so no bonus.</p>
      )}
    </>
  );
}

function Tries({ retry, seenAt, now }: { retry: Retry | undefined } & Times): ReactNode {
  if (!retry) return null;
  const { failures, secondsToNext } = retry;
  return (
    <>
      {failures > 0 && ` ${count(failures, "try has", "tries have")} failed.`}
      {secondsToNext !== null && (
        <>
          {" Next try "}
          <RelativeTime at={shift(seenAt, secondsToNext * SECOND_MS)} now={now} />.
        </>
      )}
    </>
  );
}

export function UploadView({ upload, ...times }: { upload: Upload } & Times): ReactNode {
  const label = unitLabel(upload);
  if (!isStuck(upload)) return <Notice>{`Uploading ${label}, which is finished.`}</Notice>;
  return (
    <Notice tone="warn">
      <b>Upload stuck.</b> {`${label} is finished, but earns nothing until it is sent.`}
      <Tries retry={upload.retry} {...times} />
    </Notice>
  );
}

interface SlotProps extends Times {
  slot: PublicSlot;
  /** Of the progress bar. */
  colour: string | undefined;
  showState: boolean;
}

export function SlotView({ slot, colour, showState, ...times }: SlotProps): ReactNode {
  const { unit, project } = slot;
  const state = slotState(slot);
  return (
    <div className="space-y-3">
      <div className="flex items-end justify-between gap-3">
        <p className="min-w-0 text-sm font-semibold">
          <bdi>{slot.device}</bdi> {showState && <StateTag state={state} />}
          {unit && <span className="sub">{unitLabel(unit)}</span>}
        </p>{" "}
        {unit && (
          <p className="figure text-3xl leading-none font-bold tracking-tight">
            {percentDone(unit.progress)}
          </p>
        )}
      </div>
      {unit && (
        <>
          <ProgressBar progress={unit.progress} colour={state === "folding" ? colour : undefined} />
          <UnitFigures unit={unit} {...times} />
        </>
      )}
      {(state === "downloading" || (state === "waiting" && !unit)) && (
        <p className="text-sm text-muted">
          {state === "downloading" ? "Downloading its next WU." : "It has no WU to fold yet."}
          <Tries retry={slot.retry} {...times} />
        </p>
      )}
      {project && <ProjectNote project={project} />}
    </div>
  );
}

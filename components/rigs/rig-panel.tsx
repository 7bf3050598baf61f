import type { ReactNode } from "react";
import { Notice, Tag, type Tone } from "@/components/ui/feedback";
import { Facts, type Figure } from "@/components/ui/figures";
import { Card, Disclosure, Section } from "@/components/ui/layout";
import { NameLink } from "@/components/ui/link";
import { Table } from "@/components/ui/table";
import { Time } from "@/components/ui/time";
import { formatCompact, formatNumber } from "@/lib/core/format";
import { expectedFinish, speedMargin, unitLabel, type RigState } from "@/lib/rigs/report";
import type { Unit } from "@/lib/rigs/snapshot";
import type { RigView } from "@/lib/rigs/views";
import type { RigWarning } from "@/lib/rigs/warnings";

const STATES: Record<RigState, [Tone, string]> = {
  folding: ["good", "Folding"],
  paused: ["warn", "Paused"],
  waiting: ["info", "Waiting for work"],
  offline: ["bad", "Offline"],
};

export function StateTag({ state }: { state: RigState }): ReactNode {
  return <Tag tone={STATES[state][0]}>{STATES[state][1]}</Tag>;
}

function unitFacts(unit: Unit, seenAt: Date): Figure[] {
  const number = (value: number | null): ReactNode => value !== null && formatNumber(value);
  const time = (value: Date | string | null): ReactNode => value && <Time at={new Date(value)} />;
  const margin = speedMargin(unit, seenAt);
  return [
    { label: "PPD", value: number(unit.ppd) },
    { label: "Estimated credit", value: number(unit.credit) },
    {
      label: "Speed",
      value:
        margin !== null &&
        `${margin < 100 ? margin.toFixed(1) : formatCompact(margin)}× the minimum`,
    },
    { label: "Expected finish", value: time(expectedFinish(unit, seenAt)) },
    { label: "Timeout", value: time(unit.timeoutAt) },
    { label: "Deadline", value: time(unit.deadlineAt) },
  ].filter((figure) => figure.value);
}

function SlotView({
  slot,
  seenAt,
  showState,
}: {
  slot: RigView["slots"][number];
  seenAt: Date;
  showState: boolean;
}): ReactNode {
  const { unit } = slot;
  const done = `${((unit?.progress ?? 0) * 100).toFixed(1)}%`;
  return (
    <div className="space-y-2">
      <p className="text-sm font-semibold">
        {slot.device} {showState && <StateTag state={slot.state} />}
      </p>
      {unit && (
        <>
          <p className="flex justify-between gap-3 text-sm tabular-nums">
            <span className="text-muted">{unitLabel(unit)}</span>{" "}
            <span className="figure">{done}</span>
          </p>
          <div aria-hidden className="h-2 rounded-full bg-sunken">
            <div className="h-full rounded-full bg-series-0" style={{ width: done }} />
          </div>
          <Facts figures={unitFacts(unit, seenAt)} />
        </>
      )}
    </div>
  );
}

export function RigWarnings({ warnings }: { warnings: RigWarning[] }): ReactNode {
  return warnings.map(({ message }) => (
    <Notice key={message} tone="warn">
      {message}
    </Notice>
  ));
}

export function RigDetails({ rig }: { rig: RigView }): ReactNode {
  const { lastSeenAt, slots, averagePpd, recentUnits } = rig;
  if (!lastSeenAt)
    return <p className="text-sm text-muted">No report yet. Start the reporter on the rig.</p>;
  const compact = (value: number | null): string => (value === null ? "–" : formatCompact(value));
  return (
    <>
      {slots.map((slot, index) => (
        <SlotView key={index} slot={slot} seenAt={lastSeenAt} showState={slots.length > 1} />
      ))}
      <p className="border-t border-line pt-3 text-xs text-muted">
        {`Average PPD: ${compact(averagePpd.hour)} over an hour, ${compact(averagePpd.day)} over a day, ${compact(averagePpd.week)} over a week.`}{" "}
        Last report <Time at={lastSeenAt} />.
      </p>
      {recentUnits.length > 0 && (
        <Disclosure summary="Recent WUs">
          <div className="-mx-4 sm:-mx-5">
            <Table
              label="Recent WUs"
              rows={recentUnits}
              columns={[
                {
                  header: "WU",
                  kind: "name",
                  cell: ({ label, outcome, endedAt }) => (
                    <>
                      {label}
                      <span className="sub">
                        {outcome}, <Time at={endedAt} />
                      </span>
                    </>
                  ),
                },
                { header: "Credit", kind: "figure", cell: ({ credit }) => compact(credit) },
                {
                  header: "Per hour",
                  kind: "figure",
                  cell: ({ pointsPerHour }) => compact(pointsPerHour),
                },
              ]}
            />
          </div>
        </Disclosure>
      )}
    </>
  );
}

export function PublicRigs({
  rigs,
  title = "Live",
}: {
  rigs: RigView[];
  title?: string;
}): ReactNode {
  if (rigs.length === 0) return null;
  return (
    <Section title={title}>
      <div
        className={`grid grid-cols-1 items-start gap-4 ${rigs.length > 1 ? "md:grid-cols-2" : ""}`}
      >
        {rigs.map((rig) => (
          <Card
            key={rig.id}
            level={3}
            title={
              <NameLink kind="participant" id={rig.owner.id}>
                {rig.owner.displayName}
              </NameLink>
            }
            hint={rig.owner.team.name}
            actions={<StateTag state={rig.state} />}
          >
            <RigDetails rig={rig} />
          </Card>
        ))}
      </div>
    </Section>
  );
}

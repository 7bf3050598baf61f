import clsx from "clsx";
import type { ReactNode } from "react";
import { Emblem } from "@/components/teams/emblem";
import { Notice } from "@/components/ui/feedback";
import { Disclosure, Section } from "@/components/ui/layout";
import { Link, NameLink } from "@/components/ui/link";
import { Table } from "@/components/ui/table";
import { count, formatCompact } from "@/lib/core/format";
import { byState, slotState } from "@/lib/rigs/activity";
import type { RigPanel } from "@/lib/rigs/panel";
import type { RigView } from "@/lib/rigs/views";
import type { RigWarning } from "@/lib/rigs/warnings";
import { BoincView } from "./boinc-view";
import { RelativeTime } from "./relative-time";
import { SlotView, UploadView } from "./slot-view";
import { StateTag } from "./state-tag";

export { StateTag };

/** More than one participant can have, so their own page shows all. */
const RIGS_SHOWN = 6;
/** Of each rig, in a list of several people's. */
const SLOTS_SHOWN = 3;

const compact = (value: number | null): string => (value === null ? "–" : formatCompact(value));

const TOLD_BY_BOINC_VIEW: RigWarning["code"][] = ["paused", "deadline", "upload"];

export function RigWarnings({ warnings }: { warnings: RigWarning[] }): ReactNode {
  return warnings.map(({ message }) => (
    <Notice key={message} tone="warn">
      {message}
    </Notice>
  ));
}

/** With the warnings that only its owner and the organiser see. */
export function PrivateRigDetails({
  rig,
}: {
  rig: RigPanel & { warnings: RigWarning[] };
}): ReactNode {
  const untold = rig.warnings.filter(
    ({ code }) => !rig.boinc || !TOLD_BY_BOINC_VIEW.includes(code),
  );
  return (
    <>
      <RigWarnings warnings={untold} />
      <RigDetails rig={rig} />
    </>
  );
}

function RecentUnits({ rig }: { rig: RigPanel }): ReactNode {
  if (rig.recentUnits.length === 0) return null;
  return (
    <Disclosure summary="Recent WUs">
      <div className="-mx-4 sm:-mx-5">
        <Table
          label="Recent WUs"
          rows={rig.recentUnits}
          columns={[
            {
              header: "WU",
              kind: "name",
              cell: ({ label, outcome, endedAt }) => (
                <>
                  {label}
                  <span className="sub">
                    {outcome}, <RelativeTime at={endedAt} now={rig.asOf} />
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
  );
}

interface DetailsProps {
  rig: RigPanel & Partial<Pick<RigView, "look">>;
  /** Where the whole panel is. With it, this one is cut short. */
  moreHref?: string;
}

export function RigDetails({ rig, moreHref }: DetailsProps): ReactNode {
  const { lastSeenAt, slots, uploads, averagePpd, boinc } = rig;
  if (!lastSeenAt)
    return <p className="text-sm text-muted">No report yet. Start the reporter on the rig.</p>;
  const times = { seenAt: lastSeenAt, now: rig.asOf };
  const lastReport = (
    <>
      Last report <RelativeTime at={lastSeenAt} now={rig.asOf} />.
    </>
  );
  if (boinc)
    return (
      <BoincView boinc={boinc} colour={rig.look?.colour} moreHref={moreHref} {...times}>
        {lastReport}
      </BoincView>
    );
  const limit = moreHref ? SLOTS_SHOWN : undefined;
  const shown = limit && slots.length > limit ? slots.toSorted(byState).slice(0, limit) : slots;
  return (
    <>
      {uploads.slice(0, limit).map((upload, index) => (
        <UploadView key={index} upload={upload} {...times} />
      ))}
      {shown.map((slot, index) => (
        <SlotView
          key={index}
          slot={slot}
          colour={rig.look?.colour}
          showState={slots.length > 1 || slotState(slot) !== rig.state}
          {...times}
        />
      ))}
      {moreHref && slots.length > shown.length && (
        <p className="text-sm">
          <Link href={moreHref}>{count(slots.length - shown.length, "more device")}</Link>
        </p>
      )}
      <div className={clsx("space-y-1", slots.length > 0 && "border-t border-line pt-3")}>
        <p className="text-xs text-muted">
          {lastReport}{" "}
          {Boolean(averagePpd.week) &&
            `Average PPD: ${compact(averagePpd.hour)} over an hour, ${compact(averagePpd.day)} over a day, ${compact(averagePpd.week)} over a week.`}
        </p>
        <RecentUnits rig={rig} />
      </div>
    </>
  );
}

function RigCard({ rig, brief }: { rig: RigView; brief: boolean }): ReactNode {
  const { id, displayName, team } = rig.owner;
  return (
    <section className="min-w-0 space-y-4 rounded-2xl border border-line bg-card p-4 shadow-xs sm:px-5">
      <div className="flex items-center gap-3 text-xl">
        <Emblem look={rig.look} />
        <div className="min-w-0 grow">
          <h3 className="line-clamp-2 text-base leading-tight">
            <NameLink kind="participant" id={id}>
              {displayName}
            </NameLink>
          </h3>
          <bdi className="block truncate text-xs text-muted">{team.name}</bdi>
        </div>
        <StateTag state={rig.state} />
      </div>
      <RigDetails rig={rig} moreHref={brief ? `/participants/${id}#rigs` : undefined} />
    </section>
  );
}

/** Draws every rig that it is given. */
export function RigGrid({ rigs, brief }: { rigs: RigView[]; brief: boolean }): ReactNode {
  return (
    <div
      className={clsx("grid grid-cols-1 items-start gap-4", rigs.length > 1 && "md:grid-cols-2")}
    >
      {rigs.map((rig) => (
        <RigCard key={rig.id} rig={rig} brief={brief} />
      ))}
    </div>
  );
}

/** The busiest few of a participant's or a team's rigs, and a link to the rest. */
export function PublicRigs({ rigs }: { rigs: RigView[] }): ReactNode {
  const shown = rigs.toSorted(byState).slice(0, RIGS_SHOWN);
  const owner = shown[0]?.owner;
  if (!owner) return null;
  return (
    <Section title="Live" id="rigs">
      <RigGrid rigs={shown} brief={rigs.some((rig) => rig.owner.id !== owner.id)} />
      {rigs.length > shown.length && (
        <Link href={`/live?team=${owner.team.id}`} className="button">
          {`All ${count(rigs.length, "rig")}`}
        </Link>
      )}
    </Section>
  );
}

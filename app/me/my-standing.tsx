import type { ReactNode } from "react";
import { RigWarnings } from "@/components/rigs/rig-panel";
import { scoreFigures } from "@/components/standings/score-columns";
import { StatusNotices, UpdateTimes } from "@/components/standings/status";
import { Notice } from "@/components/ui/feedback";
import { StatGrid } from "@/components/ui/figures";
import { Link } from "@/components/ui/link";
import { Time } from "@/components/ui/time";
import { ordinal } from "@/lib/core/format";
import type { RosterEntry } from "@/lib/league/participants/roster";
import { getApp } from "@/lib/platform/app";
import type { PrivateRigView } from "@/lib/rigs/views";
import { monthName } from "@/lib/scoring/calendar";
import { ZERO_SCORE } from "@/lib/scoring/score";
import { explainScore } from "@/lib/standings/history/explain";
import { categoryRank } from "@/lib/standings/history/participant";
import { recentPlacings } from "@/lib/standings/results/placings";
import { loadStatus } from "@/lib/standings/status";
import { listStops } from "@/lib/standings/stopped";

interface MyStandingProps {
  me: RosterEntry;
  categoryName?: string;
  rigs: PrivateRigView[];
  hookProblem?: string;
}

/** Score, rank and anything wrong. Between months, those of the month that has just ended. */
export async function MyStanding({
  me,
  categoryName,
  rigs,
  hookProblem,
}: MyStandingProps): Promise<ReactNode> {
  const app = getApp();
  const { db } = app;
  const status = await loadStatus(app);
  const { featured, window, running } = status;
  const [stays, [stop]] = await Promise.all([
    explainScore(db, me.id, featured),
    listStops(db, [me.id]),
  ]);
  const score = stays[0]?.total ?? ZERO_SCORE;
  const place =
    featured.month === window.month
      ? { ...(await categoryRank(db, me, window.month, score.multiplied)), board: categoryName }
      : (await recentPlacings(db, "participant", me.id)).find(
          ({ month }) => month === featured.month,
        );
  const rank =
    place && score.multiplied > 0 ? `${ordinal(place.rank)} of ${place.outOf}` : "No rank yet";
  return (
    <>
      <StatGrid
        figures={[
          { label: monthName(featured.month), value: rank, note: place?.board },
          ...scoreFigures(score),
        ]}
      />
      {stop && (
        <Notice tone="warn">
          {stop.message} <Link href="/me/setup">Set up your client</Link>
        </Notice>
      )}
      {rigs.map(({ id, name, warnings }) => (
        <RigWarnings
          key={id}
          warnings={warnings.map((warning) => ({
            ...warning,
            message: `${name}: ${warning.message}`,
          }))}
        />
      ))}
      <StatusNotices status={status} only={[me.id]} />
      {hookProblem && <Notice tone="warn">{hookProblem}</Notice>}
      {!running && (
        <Notice>
          Points count from <Time at={window.opensAt} />, when {monthName(window.month)} opens.
        </Notice>
      )}
      {running && score.points === 0 && !stop && (
        <Notice>
          You are in. Your first points of the month show within about an hour of your next finished
          work unit.
        </Notice>
      )}
      <div className="text-xs text-muted">
        <UpdateTimes status={status} />
      </div>
    </>
  );
}

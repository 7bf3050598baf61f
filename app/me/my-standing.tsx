import type { ReactNode } from "react";
import { RigWarnings } from "@/components/rigs/rig-panel";
import { scoreFigures } from "@/components/standings/score-columns";
import { StatusNotices, UpdateTimes } from "@/components/standings/status";
import { Notice } from "@/components/ui/feedback";
import { StatGrid } from "@/components/ui/figures";
import { Link } from "@/components/ui/link";
import { Time } from "@/components/ui/time";
import { ordinal } from "@/lib/core/format";
import { DAY_MS, elapsedMs } from "@/lib/core/time";
import type { RosterEntry } from "@/lib/league/participants/roster";
import { cameBack, describeOutcome } from "@/lib/league/requests/describe";
import type { LeagueRequest } from "@/lib/league/requests/store";
import { getApp } from "@/lib/platform/app";
import type { PrivateRigView } from "@/lib/rigs/views";
import { monthName } from "@/lib/scoring/calendar";
import { ZERO_SCORE } from "@/lib/scoring/score";
import { explainScore } from "@/lib/standings/history/explain";
import { categoryRank } from "@/lib/standings/history/participant";
import { recentPlacings } from "@/lib/standings/results/placings";
import { loadStatus } from "@/lib/standings/status";
import { listStops } from "@/lib/standings/stopped";

const SETBACK_IS_NEWS_MS = 7 * DAY_MS;

/** Of requests that are newest first. Asking again settles an earlier one of that kind. */
function setbacks(requests: LeagueRequest[], now: Date): LeagueRequest[] {
  return requests.filter((request) => {
    const { kind, state, updatedAt } = request;
    const isRefused = state === "rejected" || state === "failed";
    const isNewest = requests.find((other) => other.kind === kind) === request;
    return (
      cameBack(request) || (isRefused && isNewest && elapsedMs(updatedAt, now) < SETBACK_IS_NEWS_MS)
    );
  });
}

interface MyStandingProps {
  me: RosterEntry;
  categoryName?: string;
  rigs: PrivateRigView[];
  requests: LeagueRequest[];
  hookProblem?: string;
}

/** Score, rank and anything wrong. Between months, those of the month that has just ended. */
export async function MyStanding({
  me,
  categoryName,
  rigs,
  requests,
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
  const isInTrouble =
    stop !== undefined ||
    rigs.some(({ warnings }) => warnings.length > 0) ||
    [status.held, status.stuck, status.unread].some((ids) => ids.has(me.id));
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
      {setbacks(requests, status.now).map((request) => (
        <Notice key={request.id} tone="warn">
          {describeOutcome(request)}
        </Notice>
      ))}
      {hookProblem && <Notice tone="warn">{hookProblem}</Notice>}
      {!running && (
        <Notice>
          Points count from <Time at={window.opensAt} />, when {monthName(window.month)} opens.
        </Notice>
      )}
      {running && score.points === 0 && !isInTrouble && (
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

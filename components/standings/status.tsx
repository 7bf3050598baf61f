import type { ReactNode } from "react";
import { Notice } from "@/components/ui/feedback";
import { Link } from "@/components/ui/link";
import { Time } from "@/components/ui/time";
import { count } from "@/lib/core/format";
import { monthName, resultPath } from "@/lib/scoring/calendar";
import type { LeagueStatus, MonthState } from "@/lib/standings/status";

export const STATE_NAMES: Record<MonthState, string> = {
  upcoming: "Not open yet",
  running: "Live standings",
  provisional: "Provisional result",
  final: "Final result",
};

export function UpdateTimes({
  status: { lastUpdate, nextUpdate },
}: {
  status: LeagueStatus;
}): ReactNode {
  return (
    <p>
      {lastUpdate ? (
        <>
          Last update <Time at={lastUpdate} />
        </>
      ) : (
        "No update yet"
      )}
      {nextUpdate && (
        <>
          {" "}
          · next <Time at={nextUpdate} style="clock-zone" />
        </>
      )}
    </p>
  );
}

export function EstimateNotice(): ReactNode {
  return (
    <Notice tone="neutral">
      Scores marked “Estimated” include a gain that was shared by time, because readings were missed
      or Folding@home was late, at a month’s edge or at a change.
    </Notice>
  );
}

/** Says whatever makes the figures less than final. `only` narrows the holds to some participants. */
export function StatusNotices({
  status,
  only,
}: {
  status: LeagueStatus;
  only?: number[];
}): ReactNode {
  const held = only ? only.filter((id) => status.held.has(id)).length : status.held.size;
  const stuck = only?.filter((id) => status.stuck.has(id)).length ?? 0;
  const stale = status.stale || only?.some((id) => status.unread.has(id));
  return (
    <>
      {stale && (
        <Notice tone="warn">
          These figures are stale: there has been no reading from Folding@home for over two hours.
          Points earned meanwhile will be added with the next one.
        </Notice>
      )}
      {held > 0 && (
        <Notice tone="warn">{`${count(held, "unusually large gain is", "unusually large gains are")} held for the organiser to check, and not counted yet.`}</Notice>
      )}
      {stuck > 0 && (
        <Notice tone="warn">{`${count(stuck, "total is", "totals are")} stuck: Folding@home shows fewer points than it did before. Points earned meanwhile count once they are back, or when the organiser accepts the drop.`}</Notice>
      )}
      {status.provisional.map((month) => (
        <Notice key={month}>
          <Link href={resultPath(month)}>{monthName(month)}</Link> is provisional until its last
          points are in and any doubtful gains are decided.
        </Notice>
      ))}
    </>
  );
}

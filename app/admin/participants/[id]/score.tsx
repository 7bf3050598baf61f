import type { ReactNode } from "react";
import { signedCount } from "@/components/admin/change-words";
import { Explanation } from "@/components/history/explanation";
import { Card } from "@/components/ui/layout";
import { Link } from "@/components/ui/link";
import { Table } from "@/components/ui/table";
import { Time } from "@/components/ui/time";
import { formatSigned } from "@/lib/core/format";
import { getApp } from "@/lib/platform/app";
import { listAdjustments, type Adjustment } from "@/lib/review/adjustments/list";
import { monthName } from "@/lib/scoring/calendar";
import { explainScore } from "@/lib/standings/history/explain";
import { listLeftOut } from "@/lib/standings/history/left-out";
import { loadStatus } from "@/lib/standings/status";

const MOST_SHOWN = 50;

/** The score that the boards show, line by line, and the corrections to other months. */
export async function ScoreCards({ participantId }: { participantId: number }): Promise<ReactNode> {
  const app = getApp();
  const { featured } = await loadStatus(app);
  const [stays, leftOut, adjustments] = await Promise.all([
    explainScore(app.db, participantId, featured),
    listLeftOut(app.db, participantId, featured.month),
    listAdjustments(app.db, participantId, MOST_SHOWN),
  ]);
  const others = adjustments.filter(({ month }) => month !== featured.month);
  const describe = ({ month, reason, author, madeAt, score }: Adjustment): ReactNode => (
    <>
      <Link href={`/participants/${participantId}?month=${month}#why`}>{monthName(month)}</Link>:{" "}
      <bdi>{reason}</bdi>
      <span className="sub">
        {`${signedCount(score.points, "raw point")}, ${signedCount(score.units, "WU")}. By `}
        <bdi>{author}</bdi>, <Time at={madeAt} />
      </span>
    </>
  );
  return (
    <>
      <Explanation
        title="Score and corrections"
        month={featured.month}
        stays={stays}
        leftOut={leftOut}
      />
      {others.length > 0 && (
        <Card
          title="Corrections to other months"
          hint={
            adjustments.length === MOST_SHOWN ? "Older ones are in the audit trail." : undefined
          }
          flush
        >
          <Table<Adjustment>
            label="Corrections to other months"
            rows={others}
            columns={[
              { header: "Correction", kind: "name", cell: describe },
              {
                header: "Points",
                kind: "figure",
                cell: ({ score }) => formatSigned(score.multiplied),
              },
            ]}
          />
        </Card>
      )}
    </>
  );
}

import type { ReactNode } from "react";
import { Rank } from "@/components/ui/feedback";
import { Card, Empty } from "@/components/ui/layout";
import { Table } from "@/components/ui/table";
import { formatNumber } from "@/lib/core/format";
import { monthName, resultPath, type Month } from "@/lib/scoring/calendar";
import type { Placing } from "@/lib/standings/results/placings";
import { describePlace } from "@/lib/standings/sharing/place";

export function ResultLink({ month }: { month: Month }): ReactNode {
  return (
    <a className="link" href={resultPath(month)}>
      {monthName(month)}
    </a>
  );
}

export function Placings({ placings }: { placings: Placing[] }): ReactNode {
  return (
    <Card title="Past placings" flush>
      {placings.length === 0 ? (
        <Empty>No finished month yet.</Empty>
      ) : (
        <Table
          label="Past placings"
          rows={placings}
          columns={[
            {
              header: "Rank",
              kind: "narrow",
              cell: ({ rank, multiplied }) => <Rank rank={rank} scored={multiplied > 0} />,
            },
            {
              header: "Month",
              kind: "name",
              cell: ({ month, rank, outOf, multiplied, board }) => (
                <>
                  <ResultLink month={month} />
                  <span className="sub">{`${describePlace(rank, outOf, multiplied)}${board ? ` in ${board}` : ""}`}</span>
                </>
              ),
            },
            {
              header: "Multiplied",
              kind: "figure",
              cell: ({ multiplied }) => formatNumber(multiplied),
            },
          ]}
        />
      )}
    </Card>
  );
}

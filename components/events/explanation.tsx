import type { ReactNode } from "react";
import { Card, Empty } from "@/components/ui/layout";
import { Table } from "@/components/ui/table";
import { capitalised, formatNumber, formatSigned } from "@/lib/core/format";
import type { Explanation, Step } from "@/lib/events/entrants/explain";
import type { Entered } from "@/lib/events/entrants/find";
import { amountIn } from "@/lib/events/words";

export function ExplanationCard({
  entered: { event, entrant },
  explanation,
}: {
  entered: Entered;
  explanation: Explanation;
}): ReactNode {
  const { latest, steps, estimated } = explanation;
  const rows = [latest ?? [], steps].flat();
  const score: Step = { label: "Score", points: entrant.points, units: entrant.units };
  const figure = (row: Step, amount: number): string =>
    row === latest || row === score ? formatNumber(amount) : formatSigned(amount);
  const hint =
    estimated > 0 &&
    `${amountIn(event, estimated)} of it came while there were no readings. That part was shared by time.`;
  return (
    <Card flush title="How the score adds up" hint={hint}>
      {rows.length === 0 ? (
        <Empty>There is no reading for this name yet.</Empty>
      ) : (
        <Table<Step>
          label="How the score adds up"
          rows={rows}
          footer={score}
          columns={[
            {
              header: "Part",
              kind: "name",
              cell: ({ label, note }) => (
                <>
                  {label}
                  {note && <bdi className="sub">{note}</bdi>}
                </>
              ),
            },
            {
              header: capitalised(event.traits.points),
              kind: "figure",
              cell: (row) => figure(row, row.points),
            },
            event.traits.hasUnits && {
              header: "WUs",
              kind: "figure",
              cell: (row) => figure(row, row.units),
            },
          ]}
        />
      )}
    </Card>
  );
}

import type { ReactNode } from "react";
import { Table } from "@/components/ui/table";
import { formatNumber } from "@/lib/core/format";
import { monthName } from "@/lib/scoring/calendar";
import type { LeftOut } from "@/lib/standings/history/left-out";

const REASONS: Record<LeftOut["reason"], [what: string, why: string]> = {
  held: ["On hold", "An unusually large gain. It counts if the organiser accepts it."],
  waiting: ["Waiting", "Earned after the gain on hold. It counts once that is decided."],
  shared: [
    "Shared with another month",
    "The readings do not show when it was earned, so it was shared by time.",
  ],
  outside: ["Earned between months", "Nothing scores from a month’s end until the next one opens."],
  unassigned: [
    "Earned on a passkey that was not competing",
    "Before it took over, or after it was replaced.",
  ],
  discarded: ["Discarded", "The organiser decided that it was not earned on this hardware."],
  reanchored: [
    "Change in the lifetime total",
    "Folding@home’s total moved, and gains count from the new one.",
  ],
  returned: [
    "Came back",
    "Folding@home restored points that it had removed. They do not count twice.",
  ],
};

export function LeftOutTable({ rows }: { rows: LeftOut[] }): ReactNode {
  if (rows.length === 0) return null;
  const describe = ({ reason, month }: LeftOut): ReactNode => (
    <>
      {month ? `Shared with ${monthName(month)}` : REASONS[reason][0]}
      <span className="sub">{REASONS[reason][1]}</span>
    </>
  );
  return (
    <div className="mt-2 border-t border-line pt-2">
      <Table<LeftOut>
        label="What did not score"
        rows={rows}
        columns={[
          { header: "Did not score", kind: "name", cell: describe },
          {
            header: "Raw points",
            kind: "figure",
            cell: ({ points }) => (points ? formatNumber(points) : "–"),
          },
          {
            header: "WUs",
            kind: "figure",
            cell: ({ units }) => (units ? formatNumber(units) : "–"),
          },
        ]}
      />
    </div>
  );
}

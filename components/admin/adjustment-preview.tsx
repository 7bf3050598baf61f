"use client";

import type { ReactNode } from "react";
import { Submit, useForm } from "@/components/forms/form";
import { Table } from "@/components/ui/table";
import { formatNumber, formatSigned } from "@/lib/core/format";
import type { AdjustmentPreview } from "@/lib/review/adjustments/adjust";
import { adjustmentTerms } from "./adjustment-terms";
import { rankAndScore } from "./change-words";

const FIGURES = [
  ["multiplied", "Multiplied points"],
  ["points", "Raw points"],
  ["units", "WUs"],
] as const;

/** The buttons of the adjustment form. "Apply" appears only once the effect has been shown. */
export function AdjustmentSteps(): ReactNode {
  const { data: preview, values = {} } = useForm<AdjustmentPreview>();
  const rows = preview && [
    ...FIGURES.map(([key, label]) => ({
      label: `${label} (${formatSigned(preview.change[key])})`,
      before: formatNumber(preview.before[key]),
      after: formatNumber(preview.after[key]),
    })),
    ...preview.teams.map((team) => ({
      label: team.name,
      before: rankAndScore(team.rankBefore, team.before),
      after: rankAndScore(team.rankAfter, team.after),
    })),
  ];
  return (
    <>
      {rows && (
        <div role="status" className="rounded-xl border border-line">
          <Table
            label="Effect on the standings"
            rows={rows}
            columns={[
              { header: "Effect", kind: "name", cell: (row) => row.label },
              { header: "Before", cell: (row) => row.before },
              { header: "After", cell: (row) => <b>{row.after}</b> },
            ]}
          />
        </div>
      )}
      <input type="hidden" name="previewed" value={adjustmentTerms(values)} />
      <div className="flex gap-2">
        <Submit tone={preview ? "plain" : "primary"} intent="preview">
          Preview
        </Submit>
        {preview && <Submit intent="apply">Apply adjustment</Submit>}
      </div>
    </>
  );
}

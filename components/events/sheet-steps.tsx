"use client";

import type { ReactNode } from "react";
import { RosterSource } from "@/components/admin/roster-source";
import { FieldRow, SelectField } from "@/components/forms/fields";
import { Submit, useForm } from "@/components/forms/form";
import { Notice, Tag, type Tone } from "@/components/ui/feedback";
import { Table } from "@/components/ui/table";
import { count, formatNumber } from "@/lib/core/format";
import type { PlannedRow } from "@/lib/events/entrants/import-sheet";
import type { SheetLayout } from "@/lib/events/entrants/read-sheet";

export interface SheetStep {
  sealed: string;
  /** Stands for the rows that were previewed. */
  seen: string;
  layout: SheetLayout;
  counts: [PlannedRow["outcome"], number][];
  toAdd: number;
  /** The first of them, those that need a look first. */
  rows: Omit<PlannedRow, "signUp">[];
}

const OUTCOMES: Record<PlannedRow["outcome"], [string, Tone]> = {
  refused: ["Left out", "bad"],
  corrected: ["Spelling corrected", "info"],
  waiting: ["No score yet", "warn"],
  known: ["Already in", "neutral"],
  found: ["Found", "good"],
};

function LayoutFields({
  layout: { encoding, sheet, sheets, headings, columns },
  hasGroups,
}: {
  layout: SheetLayout;
  hasGroups: boolean;
}): ReactNode {
  const places = headings.map((label, value) => ({ value, label }));
  const [choose, none] = [
    { value: "", label: "Choose…" },
    { value: "none", label: "None" },
  ];
  return (
    <FieldRow>
      <input type="hidden" name="shownSheet" value={sheet} />
      {encoding && (
        <SelectField
          name="encoding"
          label="Alphabet"
          initial={encoding.chosen}
          options={[
            choose,
            ...encoding.options.map(({ name, label, sample }) => ({
              value: name,
              label: `${sample} (${label})`,
            })),
          ]}
        />
      )}
      {sheets.length > 1 && (
        <SelectField
          name="sheet"
          label="Sheet"
          initial={sheet}
          options={sheets.map((name) => ({ value: name, label: name }))}
        />
      )}
      <SelectField
        name="name"
        label="Column for the name"
        initial={columns.name ?? ""}
        options={[choose, ...places]}
      />
      {hasGroups && (
        <SelectField
          name="group"
          label="Column for the group"
          initial={columns.group ?? "none"}
          options={[none, ...places]}
        />
      )}
      <SelectField
        name="contact"
        label="Column for the private contact"
        initial={columns.contact ?? "none"}
        options={[none, ...places]}
      />
    </FieldRow>
  );
}

export function SheetSteps({ hasGroups }: { hasGroups: boolean }): ReactNode {
  const { data } = useForm<SheetStep>();
  const total = data?.counts.reduce((sum, [, rows]) => sum + rows, 0) ?? 0;
  return (
    <>
      <RosterSource sealed={data?.sealed} noun="sheet" />
      {data && (
        <>
          <input type="hidden" name="sheetToken" value={data.sealed} />
          <input type="hidden" name="seen" value={data.seen} />
          {data.layout.question && (
            <Notice tone="warn" role="status">
              {data.layout.question}
            </Notice>
          )}
          {!data.layout.question && total === 0 && (
            <Notice tone="warn" role="status">
              That column holds no names. Choose another column, or another file.
            </Notice>
          )}
          <LayoutFields key={data.sealed} layout={data.layout} hasGroups={hasGroups} />
        </>
      )}
      <p className="flex flex-wrap gap-2">
        <Submit tone={data?.toAdd ? "plain" : "primary"}>
          {data ? "Preview again" : "Preview"}
        </Submit>
        {data && data.toAdd > 0 && (
          <Submit intent="import">Add {count(data.toAdd, "entrant")}</Submit>
        )}
      </p>
      {data && total > 0 && (
        <>
          <p role="status" className="flex flex-wrap gap-2">
            {data.counts.map(
              ([outcome, rows]) =>
                rows > 0 && (
                  <Tag
                    key={outcome}
                    tone={OUTCOMES[outcome][1]}
                  >{`${OUTCOMES[outcome][0]}: ${formatNumber(rows)}`}</Tag>
                ),
            )}
          </p>
          <Table
            label="The sheet’s rows"
            rows={data.rows}
            columns={[
              { header: "Line", kind: "narrow", cell: ({ line }) => line },
              {
                header: "Name",
                kind: "name",
                cell: ({ typed, note }) => (
                  <>
                    <bdi>{typed}</bdi>
                    <span className="sub">{note}</span>
                  </>
                ),
              },
              {
                header: "Check",
                kind: "figure",
                cell: ({ outcome }) => (
                  <Tag tone={OUTCOMES[outcome][1]}>{OUTCOMES[outcome][0]}</Tag>
                ),
              },
            ]}
          />
          {total > data.rows.length && (
            <p className="text-sm text-muted">{`And ${formatNumber(total - data.rows.length)} more.`}</p>
          )}
        </>
      )}
    </>
  );
}

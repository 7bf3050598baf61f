"use client";

import { useState, type ReactNode } from "react";
import { Field } from "@/components/forms/fields";
import { Submit, useForm } from "@/components/forms/form";
import { Notice, Tag } from "@/components/ui/feedback";
import { Scroller } from "@/components/ui/layout";
import { Table } from "@/components/ui/table";
import { count, formatList } from "@/lib/core/format";
import { MAX_ROSTER_BYTES } from "@/lib/league/roster-import/limits";
import type { PreviewRow, RosterPreview } from "@/lib/league/roster-import/plan";

export interface PreviewedRoster extends RosterPreview {
  /** The text that was previewed, encrypted, so that exactly that is imported. */
  sealed: string;
}

const ROWS_SHOWN = 300;

/** Says that a file is too large before any of it is uploaded. */
export function RosterFile(): ReactNode {
  const [refused, setRefused] = useState(false);
  function check(input: HTMLInputElement): void {
    const tooLarge = (input.files?.[0]?.size ?? 0) > MAX_ROSTER_BYTES;
    setRefused(tooLarge);
    if (tooLarge) input.value = "";
  }
  return (
    <Field
      name="file"
      label="CSV or TSV file"
      hint={refused && <b className="text-bad">A roster can be at most 5 MB.</b>}
    >
      {({ defaultValue, ...control }) => (
        <input
          {...control}
          type="file"
          accept=".csv,.tsv,.txt,text/*"
          onChange={(event) => check(event.target)}
        />
      )}
    </Field>
  );
}

function outcome({ status, errors }: PreviewRow): ReactNode {
  if (status === "error")
    return <span className="block min-w-56 text-bad">{errors.join(" ")}</span>;
  return status === "new" ? <Tag tone="good">Will be added</Tag> : <Tag>Already there</Tag>;
}

export function RosterPreviewStep(): ReactNode {
  const { data: preview } = useForm<PreviewedRoster>();
  if (!preview) return <Submit intent="preview">Preview</Submit>;
  const failed = preview.rows.filter((row) => row.status === "error");
  const added = preview.rows.filter((row) => row.status === "new").length;
  const rows = [...failed, ...preview.rows.filter((row) => row.status !== "error")];
  const teams = preview.newTeams.length > 0 ? ` New teams: ${formatList(preview.newTeams)}.` : "";
  const text = (
    header: string,
    cell: (row: PreviewRow) => string,
  ): { header: string; cell(row: PreviewRow): ReactNode } => ({
    header,
    cell: (row) => <bdi className="block min-w-24">{cell(row)}</bdi>,
  });
  return (
    <>
      <Notice tone={failed.length > 0 ? "bad" : "good"} role="status">
        {failed.length > 0
          ? `${count(failed.length, "row has", "rows have")} errors. Nothing is imported until all are mended.`
          : `Ready to add ${count(added, "participant")}.${teams}`}
      </Notice>
      {preview.notes.length > 0 && <Notice tone="warn">{preview.notes.join("\n")}</Notice>}
      <Scroller label="Roster preview">
        <Table
          label="Roster preview"
          rows={rows.slice(0, ROWS_SHOWN)}
          columns={[
            { header: "Line", kind: "narrow", cell: (row) => row.line },
            { header: "Outcome", cell: outcome },
            text("Participant", (row) => `${row.displayName}${row.captain ? " (captain)" : ""}`),
            text("Folding name", (row) => row.foldingName),
            text("Team", (row) => row.team),
            text("Category", (row) => row.category),
            text("Hardware", (row) => row.hardware),
          ]}
        />
      </Scroller>
      {rows.length > ROWS_SHOWN && (
        <p className="text-sm text-muted">And {rows.length - ROWS_SHOWN} more rows.</p>
      )}
      <input type="hidden" name="rosterToken" value={preview.sealed} />
      <div className="flex flex-wrap gap-2">
        <Submit tone="plain" intent="preview">
          Preview again
        </Submit>
        {failed.length === 0 && added > 0 && (
          <Submit intent="import">Import {count(added, "participant")}</Submit>
        )}
      </div>
    </>
  );
}

"use client";

import type { ReactNode } from "react";
import { Submit, useForm } from "@/components/forms/form";
import { Notice, type Tone } from "@/components/ui/feedback";
import { count, formatList } from "@/lib/core/format";
import type { RosterLayout } from "@/lib/league/roster-import/read";
import type { RosterSummary } from "@/lib/league/roster-import/summary";
import { RosterLayoutFields } from "./roster-layout";
import { RosterRow } from "./roster-row";
import { RosterSource } from "./roster-source";

type Preview = RosterSummary & { layout: RosterLayout };

export interface RosterStep {
  /** The file and all that was chosen, encrypted, so that exactly that is imported. */
  sealed: string;
  /** Absent once the import has started. */
  preview?: Preview;
  /** Why it did not start. */
  refusal?: string;
}

function verdict({ layout, counts, newTeams }: Preview): [Tone, string] {
  if (layout.questions.length > 0)
    return ["warn", `${count(layout.questions.length, "question")} before the rows can be read.`];
  if (counts.failed > 0)
    return [
      "warn",
      `${count(counts.failed, "row needs", "rows need")} you. Mend below, then preview again.`,
    ];
  if (counts.added === 0) return ["info", "There is nobody new to add."];
  const teams = newTeams.length > 0 ? ` New teams: ${formatList(newTeams)}.` : "";
  return ["good", `Ready to add ${count(counts.added, "participant")}.${teams}`];
}

function PreviewBody({ preview }: { preview: Preview }): ReactNode {
  const { rows, counts, layout, categories } = preview;
  const isReady = counts.failed === 0 && counts.added > 0;
  return (
    <div className="space-y-4">
      <RosterLayoutFields layout={layout} />
      {rows.length > 0 && (
        <ul aria-label="Roster preview" className="divide-y divide-line border-t border-line">
          {rows.map((row) => (
            <RosterRow key={row.line} row={row} categories={categories} />
          ))}
        </ul>
      )}
      {counts.rows > rows.length && (
        <p className="text-sm text-muted">And {count(counts.rows - rows.length, "more row")}.</p>
      )}
      {isReady && (
        <p className="text-sm text-muted">
          Every passkey is checked with Folding@home. Then everyone is added, or nobody is.
        </p>
      )}
      <div className="sticky bottom-0 flex flex-wrap gap-2 border-t border-line bg-card py-3">
        <Submit tone={isReady ? "plain" : "primary"} intent="preview">
          Preview again
        </Submit>
        {isReady && <Submit intent="import">Import {count(counts.added, "participant")}</Submit>}
      </div>
    </div>
  );
}

export function RosterSteps({ lastImportFailed }: { lastImportFailed: boolean }): ReactNode {
  const { sealed, preview, refusal } = useForm<RosterStep>().data ?? {};
  const [tone, message] = preview ? verdict(preview) : [];
  return (
    <>
      <RosterSource sealed={sealed} />
      {sealed && <input type="hidden" name="rosterToken" value={sealed} />}
      {preview ? (
        <>
          <Notice tone={refusal ? "bad" : tone} role="status">
            {refusal ?? message}
          </Notice>
          {/* Each draft is sealed anew, so its start tells the fields to take their new values. */}
          <PreviewBody key={sealed?.slice(0, 24)} preview={preview} />
        </>
      ) : (
        <Submit intent="preview">
          {sealed && lastImportFailed ? "Mend this roster" : "Preview"}
        </Submit>
      )}
    </>
  );
}

"use client";

import { useEffect, useRef, useState, type ReactNode } from "react";
import { Field } from "@/components/forms/fields";
import { formatNumber } from "@/lib/core/format";
import { MAX_ROSTER_BYTES, MAX_ROSTER_ROWS } from "@/lib/league/roster-import/limits";

/** The file or the pasted cells. Both are emptied once `sealed` holds them. */
export function RosterSource({
  sealed,
  noun = "roster",
}: {
  sealed?: string;
  noun?: string;
}): ReactNode {
  const [refused, setRefused] = useState(false);
  const file = useRef<HTMLInputElement>(null);
  const pasted = useRef<HTMLTextAreaElement>(null);
  useEffect(() => {
    for (const { current } of [file, pasted]) if (sealed && current) current.value = "";
  }, [sealed]);

  // Says that a file is too large before any of it is uploaded.
  function preview(input: HTMLInputElement): void {
    const size = input.files?.[0]?.size ?? 0;
    setRefused(size > MAX_ROSTER_BYTES);
    if (size > MAX_ROSTER_BYTES) input.value = "";
    else if (size > 0) input.form?.requestSubmit();
  }
  const hint = refused ? (
    <b className="text-bad">A {noun} can be at most 5 MB. Save just its cells as CSV.</b>
  ) : (
    `${sealed ? `Your ${noun} has been read. Choose a file to start again.` : "Choosing one shows its preview."} At most 5 MB and ${formatNumber(MAX_ROSTER_ROWS)} rows.`
  );
  return (
    <div className="grid gap-4 md:grid-cols-2">
      <Field name="file" label="Excel, OpenDocument, CSV or TSV file" hint={hint}>
        {({ defaultValue, ...control }) => (
          <input
            {...control}
            ref={file}
            type="file"
            accept=".xlsx,.xlsm,.ods,.csv,.tsv,.txt,text/*"
            onChange={(event) => preview(event.target)}
          />
        )}
      </Field>
      <Field name="pasted" label="Or paste the cells" hint="With their headings, if they have any.">
        {(control) => (
          <textarea
            {...control}
            ref={pasted}
            rows={sealed ? 1 : 4}
            autoComplete="off"
            spellCheck={false}
          />
        )}
      </Field>
    </div>
  );
}

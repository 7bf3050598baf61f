import type { PreviewRow, RosterPreview } from "./plan";

export interface RosterSummary extends RosterPreview {
  /** Of all rows, also those that are not shown. */
  counts: { rows: number; added: number; failed: number };
}

const ROWS_SHOWN = 200;
const ORDER: PreviewRow["status"][] = ["error", "differs", "left out", "new", "present"];

/** As much of a preview as a page can hold, with what needs attention first. */
export function summarise(preview: RosterPreview): RosterSummary {
  const withStatus = (wanted: PreviewRow["status"]): PreviewRow[] =>
    preview.rows.filter(({ status }) => status === wanted);
  return {
    ...preview,
    rows: ORDER.flatMap(withStatus).slice(0, ROWS_SHOWN),
    counts: {
      rows: preview.rows.length,
      added: withStatus("new").length,
      failed: withStatus("error").length,
    },
  };
}

"use server";

import { action } from "@/app/_server/action";
import { startDueJobs } from "@/app/_server/jobs";
import { newFile } from "@/app/_server/upload";
import type { SheetStep } from "@/components/events/sheet-steps";
import type { FormState } from "@/components/forms/state";
import { count } from "@/lib/core/format";
import { sha256 } from "@/lib/core/hash";
import { IMPORT_OUTCOMES, importSignUps, planImport } from "@/lib/events/entrants/import-sheet";
import { readSignUpSheet } from "@/lib/events/entrants/read-sheet";
import { requireEvent } from "@/lib/events/event";
import { openDraft, sealDraft } from "@/lib/league/roster-import/draft";

const ROWS_SHOWN = 200;

const previewOrImport = action<SheetStep>("admin", async ({ app, actor, input, form, id }) => {
  const event = await requireEvent(app.db, id());
  const given = await newFile(form, input.pasted);
  const isNew = given.length > 0 || !input.sheetToken;
  const file = isNew ? given : openDraft(app, input.sheetToken ?? "").file;
  // Columns mean nothing on another sheet.
  const choices = isNew
    ? {}
    : input.sheet === input.shownSheet || !input.sheet
      ? input
      : { sheet: input.sheet };
  const { layout, rows } = await readSignUpSheet(file, choices);
  const seen = sha256(JSON.stringify(rows));
  // Only what has been seen is imported: any change is previewed first.
  if (input.intent === "import" && input.seen === seen) {
    const added = await importSignUps(app, actor, event.id, rows);
    startDueJobs(app);
    return { message: `${count(added, "entrant")} added.`, goTo: `/admin/events/${event.id}` };
  }
  const planned = await planImport(app.db, event, rows);
  const byOutcome = IMPORT_OUTCOMES.map(
    (outcome) => [outcome, planned.filter((row) => row.outcome === outcome)] as const,
  );
  return {
    preview: true,
    data: {
      ...{ layout, seen },
      sealed: sealDraft(app, { file, choices: {} }),
      counts: byOutcome.map(([outcome, own]) => [outcome, own.length]),
      toAdd: planned.filter(({ signUp }) => signUp).length,
      rows: byOutcome
        .flatMap(([, own]) => own)
        .slice(0, ROWS_SHOWN)
        .map(({ signUp, ...row }) => row),
    },
  };
});

/** Hands back none of what was pasted. The sealed draft keeps it instead. */
export async function importSheet(
  previous: FormState<SheetStep>,
  form: FormData,
): Promise<FormState<SheetStep>> {
  return { ...(await previewOrImport(previous, form)), values: undefined };
}

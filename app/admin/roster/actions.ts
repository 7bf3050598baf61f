"use server";

import { action } from "@/app/_server/action";
import { startDueJobs } from "@/app/_server/jobs";
import { newFile } from "@/app/_server/upload";
import type { RosterStep } from "@/components/admin/roster-preview";
import type { FormState } from "@/components/forms/state";
import { isRefusal } from "@/lib/core/refusal";
import { answerDraft, openDraft, sealDraft, type Draft } from "@/lib/league/roster-import/draft";
import { requestRosterImport } from "@/lib/league/roster-import/job";
import { planRoster } from "@/lib/league/roster-import/plan";
import { readRoster } from "@/lib/league/roster-import/read";
import { summarise } from "@/lib/league/roster-import/summary";

const previewOrImport = action<RosterStep>("admin", async ({ app, actor, input, form }) => {
  const file = await newFile(form, input.pasted);
  const previewed =
    file.length === 0 && input.rosterToken ? openDraft(app, input.rosterToken) : undefined;
  const draft: Draft = previewed ? await answerDraft(previewed, input) : { file, choices: {} };
  const { layout, rows } = await readRoster(draft.file, draft.choices);
  const sealed = sealDraft(app, draft);
  let refusal: string | undefined;
  // Only what has been seen is imported: any change is previewed first.
  if (input.intent === "import" && draft === previewed) {
    try {
      await requestRosterImport(app, actor, rows);
      startDueJobs(app);
      return { data: { sealed } };
    } catch (error) {
      if (!isRefusal(error)) throw error;
      refusal = error.message;
    }
  }
  const { preview } = await planRoster(app, app.db, rows);
  return { preview: true, data: { sealed, refusal, preview: { ...summarise(preview), layout } } };
});

/** Hands back none of what was typed, which holds passkeys. The sealed draft keeps it instead. */
export async function importRoster(
  previous: FormState<RosterStep>,
  form: FormData,
): Promise<FormState<RosterStep>> {
  return { ...(await previewOrImport(previous, form)), values: undefined };
}

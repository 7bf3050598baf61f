"use server";

import { action } from "@/app/_server/action";
import { startDueJobs } from "@/app/_server/jobs";
import type { PreviewedRoster } from "@/components/admin/roster-preview";
import { decodeRoster } from "@/lib/league/roster-import/decode";
import { requestRosterImport } from "@/lib/league/roster-import/job";
import { planRoster } from "@/lib/league/roster-import/plan";

export const importRoster = action<PreviewedRoster>(
  "admin",
  async ({ app, actor, input, form }) => {
    if (input.intent === "import") {
      await requestRosterImport(app, actor, app.vault.open(input.rosterToken ?? ""));
      startDueJobs(app);
      return {};
    }
    const file = form.get("file");
    const bytes =
      file instanceof Blob && file.size > 0
        ? Buffer.from(await file.arrayBuffer())
        : Buffer.from(input.pasted ?? "");
    const { text, notes } = decodeRoster(bytes);
    const { preview } = await planRoster(app, app.db, text);
    return {
      preview: true,
      data: { ...preview, notes: [...notes, ...preview.notes], sealed: app.vault.seal(text) },
    };
  },
);

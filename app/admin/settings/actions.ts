"use server";

import { refresh } from "next/cache";
import { action } from "@/app/_server/action";
import { ordinal } from "@/lib/core/format";
import { fieldRefusal } from "@/lib/core/refusal";
import { createCategory, deleteCategory, updateCategory } from "@/lib/league/categories/edit";
import { monthName } from "@/lib/scoring/calendar";
import { setAccent, STANDARD_ACCENT } from "@/lib/site/face/accent";
import { removeLogo, setLogo } from "@/lib/site/face/logo";
import { sendTestMessage } from "@/lib/site/notifications/send";
import { updateDiscordSettings } from "@/lib/site/notifications/settings";
import { saveSiteSettings } from "@/lib/site/settings/save";

export const saveSettings = action("admin", async ({ app, actor, input }) => {
  // An unticked box sends nothing, which here means off.
  const month = await saveSiteSettings(app, actor, {
    applicationsOpen: false,
    allowAnyFoldingName: false,
    ...input,
  });
  if (!month) return { message: "Settings saved." };
  const day = ordinal(month.opensAt.getUTCDate());
  const opening =
    month.opensAt > app.clock()
      ? `opens on the ${day}`
      : `runs from the ${day}, and later months follow the new day`;
  return { message: `Settings saved. ${monthName(month.month)} ${opening}.` };
});

export const saveLogo = action("admin", async ({ app, actor, input, form }) => {
  if (input.intent === "remove") {
    await removeLogo(app, actor, input);
    return { message: "Logo removed." };
  }
  const file = form.get("logo");
  if (!(file instanceof File) || file.size === 0)
    throw fieldRefusal("INVALID", "logo", "Choose a picture first.");
  await setLogo(app, actor, Buffer.from(await file.arrayBuffer()), input);
  return { message: "Logo saved." };
});

export const saveAccent = action("admin", async ({ app, actor, input }) => {
  const accent = input.intent === "standard" ? STANDARD_ACCENT : input.accent;
  await setAccent(app, actor, { ...input, accent });
  return { message: "Colour saved." };
});

export const saveCategory = action("admin", async ({ app, actor, input }) => {
  await (input.intent === "create" ? createCategory : updateCategory)(app, actor, input);
  return { message: "Category saved." };
});

export const removeCategory = action("admin", async ({ app, actor, input }) => {
  await deleteCategory(app, actor, input.key ?? "");
  return { message: "Category deleted." };
});

export const saveDiscord = action("admin", async ({ app, actor, input }) => {
  await updateDiscordSettings(app, actor, input);
  return { message: "Discord settings saved." };
});

export const testDiscord = action("admin", async ({ app, actor, input }) => {
  // A failed test may have removed the hook, which the page must show.
  await sendTestMessage(app, actor, { hook: input.intent }).finally(refresh);
  return { message: "Discord took the test message. Look for it in the channel." };
});

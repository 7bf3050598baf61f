"use server";

import { refresh } from "next/cache";
import { action } from "@/app/_server/action";
import { createCategory, deleteCategory, updateCategory } from "@/lib/league/categories/edit";
import { updateSettings } from "@/lib/platform/settings/site";
import { sendTestMessage } from "@/lib/site/notifications/send";
import { updateDiscordSettings } from "@/lib/site/notifications/settings";

export const saveSettings = action("admin", async ({ app, actor, input }) => {
  // An unticked box sends nothing, which here means off.
  await updateSettings(app, actor, {
    applicationsOpen: false,
    allowAnyFoldingName: false,
    ...input,
  });
  return { message: "Settings saved." };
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

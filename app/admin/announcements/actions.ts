"use server";

import { action } from "@/app/_server/action";
import { deleteAnnouncement, saveAnnouncement, stateOf } from "@/lib/site/face/announcements";

const OUTCOMES = {
  showing: "Announcement saved. It is showing now.",
  scheduled: "Announcement saved. It will show from its first day.",
  ended: "Announcement saved. Its last day has passed, so it is not showing.",
};

export const announce = action("admin", async ({ app, actor, input, id }) => {
  const saved = await saveAnnouncement(app, actor, input, input.id ? id() : undefined);
  return { message: OUTCOMES[stateOf(saved, app.clock())] };
});

export const removeAnnouncement = action("admin", async ({ app, actor, id }) => {
  await deleteAnnouncement(app, actor, id());
  return { message: "Announcement deleted." };
});

"use server";

import { action } from "@/app/_server/action";
import { createHardware, deleteHardware, updateHardware } from "@/lib/league/hardware/edit";
import { linkHardware } from "@/lib/league/hardware/link";

const goTo = "/admin/hardware";

export const saveHardware = action("admin", async ({ app, actor, input, id }) => {
  const saved = await (input.id
    ? updateHardware(app, actor, id(), input)
    : createHardware(app, actor, input));
  return { message: `Saved ${saved.displayName}.`, goTo };
});

export const removeHardware = action("admin", async ({ app, actor, id }) => {
  await deleteHardware(app, actor, id());
  return { message: "Hardware deleted.", goTo };
});

export const linkToListed = action("admin", async ({ app, actor, input, id }) => {
  const listed = await linkHardware(app, actor, id(), input);
  return { message: `Its users are now on ${listed.displayName}.`, goTo };
});

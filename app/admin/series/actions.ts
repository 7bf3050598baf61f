"use server";

import { action } from "@/app/_server/action";
import { parseId } from "@/lib/core/fields";
import { deleteSeries, saveSeries } from "@/lib/events/series/edit";
import { linkNames, unlinkNames } from "@/lib/events/series/links";

export const storeSeries = action("admin", async ({ app, actor, input, id }) => {
  const series = await saveSeries(app, actor, input, input.id ? id() : undefined);
  return { message: "Series saved.", goTo: input.id ? undefined : `/admin/series/${series.id}` };
});

export const removeSeries = action("admin", async ({ app, actor, id }) => {
  await deleteSeries(app, actor, id());
  return { message: "Series deleted.", goTo: "/admin/events" };
});

export const link = action("admin", async ({ app, actor, input, id }) => {
  await linkNames(app, actor, id(), input);
  return { message: "They now count as one." };
});

export const unlink = action("admin", async ({ app, actor, input, id }) => {
  await unlinkNames(app, actor, id(), parseId(input.entrant ?? "") ?? 0);
  return { message: "They count apart again." };
});

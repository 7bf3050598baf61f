"use server";

import { action } from "@/app/_server/action";
import { createTeam, deleteTeam, updateTeam } from "@/lib/league/teams/edit";

const goTo = "/admin/teams";

export const saveTeam = action("admin", async ({ app, actor, input, id }) => {
  const saved = await (input.id
    ? updateTeam(app, actor, id(), input)
    : createTeam(app, actor, input));
  return { message: `Saved ${saved.name}.`, goTo };
});

export const removeTeam = action("admin", async ({ app, actor, id }) => {
  await deleteTeam(app, actor, id());
  return { message: "Team deleted.", goTo };
});

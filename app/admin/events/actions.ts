"use server";

import { action } from "@/app/_server/action";
import { startDueJobs } from "@/app/_server/jobs";
import { fieldRefusal } from "@/lib/core/refusal";
import { annulDraw, publishDraw } from "@/lib/events/draws/publish";
import { eraseEntrantName, removeEntrant, updateEntrant } from "@/lib/events/entrants/edit";
import { requireEntrant } from "@/lib/events/entrants/find";
import { rule } from "@/lib/events/entrants/rulings";
import { addEntrant, type NameQuestion, type SignedUp } from "@/lib/events/entrants/sign-up";
import { createEvent } from "@/lib/events/planning/create";
import { deleteEvent } from "@/lib/events/planning/delete";
import { updateEvent } from "@/lib/events/planning/update";

export const saveEvent = action("admin", async ({ app, actor, input, id }) => {
  if (input.project && input.url && input.project !== input.url)
    throw fieldRefusal(
      "INVALID",
      "url",
      "You chose a project above. Clear this address, or that choice.",
    );
  const event = input.id
    ? await updateEvent(app, actor, id(), input)
    : await createEvent(app, actor, { ...input, url: input.project || input.url });
  startDueJobs(app);
  return input.id
    ? { message: "Event saved." }
    : { message: "Event created.", goTo: `/admin/events/${event.id}` };
});

export const removeEvent = action("admin", async ({ app, actor, id }) => {
  await deleteEvent(app, actor, id());
  return { message: "Event deleted.", goTo: "/admin/events" };
});

export const enterByHand = action<SignedUp | NameQuestion>(
  "admin",
  async ({ app, actor, input, id }) => {
    const data = await addEntrant(app, actor, id(), input);
    return { data, preview: "verdict" in data };
  },
);

export const saveEntrant = action("admin", async ({ app, actor, input, id }) => {
  await updateEntrant(app, actor, id(), input);
  return { message: "Entrant saved." };
});

export const ruleOnEntrant = action("admin", async ({ app, actor, input, id }) => {
  await rule(app, actor, id(), input);
  return { message: "Done. The reason is on the event’s pages." };
});

export const removeSignUp = action("admin", async ({ app, actor, id }) => {
  const { event } = await requireEntrant(app.db, id());
  await removeEntrant(app, actor, id());
  return { message: "Sign-up removed.", goTo: `/admin/events/${event.id}` };
});

export const eraseName = action("admin", async ({ app, actor, id }) => {
  await eraseEntrantName(app, actor, id());
  return { message: "The name is erased." };
});

export const startDraw = action("admin", async ({ app, actor, input, id }) => {
  await publishDraw(app, actor, id(), input);
  return { message: "The list is published. The draw follows with the next donor file." };
});

export const cancelDraw = action("admin", async ({ app, actor, input, id }) => {
  await annulDraw(app, actor, id(), input);
  return { message: "The draw is annulled, and stays on its page." };
});

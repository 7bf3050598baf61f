"use server";

import { z } from "zod";
import { action } from "@/app/_server/action";
import { adjustmentTerms } from "@/components/admin/adjustment-terms";
import { idField } from "@/lib/core/fields";
import { parseInput } from "@/lib/core/refusal";
import { updateParticipant } from "@/lib/league/participants/edit";
import { createParticipant } from "@/lib/league/participants/join";
import { replaceParticipant, retireParticipant } from "@/lib/league/participants/retire";
import { swapParticipants } from "@/lib/league/participants/swap";
import {
  adjustScore,
  previewAdjustment,
  type AdjustmentPreview,
} from "@/lib/review/adjustments/adjust";
import { undoTransfer } from "@/lib/review/transfers/undo";

const goTo = "/admin/participants";
const swapSchema = z.object({ otherId: idField("Choose someone from the list.") });

export const saveParticipant = action("admin", async ({ app, actor, input, id }) => {
  const details = { ...input, captain: "captain" in input };
  const saved = await (input.id
    ? updateParticipant(app, actor, id(), details)
    : createParticipant(app, actor, details));
  return { message: `Saved ${saved.displayName}.`, goTo };
});

export const move = action(
  "admin",
  async ({ app, actor, input: { teamId = "", categoryKey = "" }, id }) => {
    const moved = await updateParticipant(app, actor, id(), { teamId, categoryKey });
    return { message: `${moved.displayName} now competes for ${moved.team.name}.`, goTo };
  },
);

export const swap = action("admin", async ({ app, actor, input, id }) => {
  await swapParticipants(app, actor, id(), parseInput(swapSchema, input).otherId);
  return { message: "They have swapped places.", goTo };
});

export const replace = action("admin", async ({ app, actor, input, id }) => {
  const newcomer = await replaceParticipant(app, actor, id(), input);
  return { message: `${newcomer.displayName} has taken the slot.`, goTo };
});

export const retire = action("admin", async ({ app, actor, id }) => {
  const { displayName } = await retireParticipant(app, actor, id());
  return { message: `${displayName} is retired.`, goTo };
});

export const adjust = action<AdjustmentPreview>("admin", async ({ app, actor, input }) => {
  const wasEdited = "previewed" in input && input.previewed !== adjustmentTerms(input);
  if (input.intent !== "apply" || wasEdited)
    return { preview: true, data: await previewAdjustment(app, input) };
  const outcome = await adjustScore(app, actor, input);
  return {
    message:
      outcome === "applied" ? "Score adjusted." : "That adjustment had already been applied.",
  };
});

export const undoMove = action("admin", async ({ app, actor, input, id }) => {
  await undoTransfer(app, actor, id(), input);
  return { message: "Undone. They are back where they were." };
});

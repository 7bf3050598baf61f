import { fieldRefusal, found, Refusal } from "@/lib/core/refusal";
import { changeLeague } from "@/lib/league/labels";
import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { requireAdmin } from "@/lib/platform/write";
import { personIsWaiting } from "@/lib/sources/patience";
import { applyEdit, planEdit, prepareEdit } from "./edit";
import { placeOf } from "./placement";
import { findParticipant } from "./roster";
import { departureOf, recordTransfer } from "./transfers";

/** Each takes the other's team and category, so it works between full teams. */
export async function swapParticipants(
  app: App,
  actor: Actor,
  firstId: number,
  secondId: number,
): Promise<void> {
  requireAdmin(actor);
  const first = found(await findParticipant(app.db, firstId), "participant");
  const second = found(await findParticipant(app.db, secondId), "participant");
  if (first.team.id === second.team.id && first.categoryKey === second.categoryKey) {
    throw fieldRefusal("INVALID", "otherId", "Choose someone in another team or category.");
  }
  const patience = personIsWaiting();
  const [firstEdit, secondEdit] = await Promise.all([
    prepareEdit(app, firstId, placeOf(second), patience, { vacating: [secondId] }),
    prepareEdit(app, secondId, placeOf(first), patience, { vacating: [firstId] }),
  ]);
  await changeLeague(app, actor, async (w) => {
    const firstPlan = await planEdit(app, w.tx, firstId, firstEdit.patch, [secondId]);
    const secondPlan = await planEdit(app, w.tx, secondId, secondEdit.patch, [firstId]);
    if (
      firstPlan.before.stintId !== first.stintId ||
      secondPlan.before.stintId !== second.stintId
    ) {
      throw new Refusal(
        "CONFLICT",
        "One of them was changed just now. Check the teams and try again.",
      );
    }
    await recordTransfer(w, "swap", [first, second].map(departureOf));
    await applyEdit(w, firstEdit, firstPlan);
    await applyEdit(w, secondEdit, secondPlan);
  });
}

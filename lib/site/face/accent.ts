import { accentPalette } from "@/lib/core/accent";
import { mergeEdit } from "@/lib/core/edits";
import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { loadSettings, parseSettings, storeSettings } from "@/lib/platform/settings/site";
import { requireAdmin, write } from "@/lib/platform/write";

/** A colour picker cannot be blank, so this stands for "none chosen". */
export const STANDARD_ACCENT = accentPalette(null).light.accent;

export async function setAccent(app: App, actor: Actor, input: unknown): Promise<void> {
  requireAdmin(actor);
  await write(app, actor, async (w) => {
    const before = await loadSettings(app, w.tx);
    const merged = mergeEdit(input, { accent: before.accent ?? STANDARD_ACCENT });
    const { accent } = parseSettings(app, before, { accent: merged.accent });
    await storeSettings(w, { accent: accent === STANDARD_ACCENT ? null : accent });
  });
}

import { desc, eq } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { series } from "@/db/schema/events";
import { only } from "@/lib/core/collections";
import { mergeEdit } from "@/lib/core/edits";
import { optionalParagraphs, requiredText } from "@/lib/core/fields";
import { found, parseInput } from "@/lib/core/refusal";
import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { requireAdmin, write } from "@/lib/platform/write";
import { scaleSchema } from "@/lib/standings/championship/scale";

export type Series = typeof series.$inferSelect;

const seriesSchema = scaleSchema.pick({ scale: true }).extend({
  name: requiredText("Name", 100),
  description: optionalParagraphs("Description", 10_000),
});

export async function findSeries(db: Queryable, id: number): Promise<Series | undefined> {
  return (await db.select().from(series).where(eq(series.id, id)))[0];
}

/** Newest first. */
export function listSeries(db: Queryable): Promise<Series[]> {
  return db.select().from(series).orderBy(desc(series.id));
}

/** Adds one, or with `id` changes it. An event joins a series on its own form. */
export async function saveSeries(
  app: App,
  actor: Actor,
  input: unknown,
  id?: number,
): Promise<Series> {
  requireAdmin(actor);
  return write(app, actor, async ({ tx, audit }) => {
    const before = id ? found(await findSeries(tx, id), "series") : undefined;
    const values = parseInput(
      seriesSchema,
      mergeEdit(input, before ? { ...before, scale: before.scale.join(", ") } : {}),
    );
    const after = only(
      await (id
        ? tx.update(series).set(values).where(eq(series.id, id)).returning()
        : tx.insert(series).values(values).returning()),
    );
    audit({ action: id ? "series.update" : "series.create", subject: after.name, before, after });
    return after;
  });
}

/** Its events stay. */
export async function deleteSeries(app: App, actor: Actor, id: number): Promise<void> {
  requireAdmin(actor);
  await write(app, actor, async ({ tx, audit }) => {
    const [before] = await tx.delete(series).where(eq(series.id, id)).returning();
    audit({ action: "series.delete", subject: found(before, "series").name, before });
  });
}

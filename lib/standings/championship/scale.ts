import { z } from "zod";
import type { Queryable } from "@/db/client";
import { mergeEdit } from "@/lib/core/edits";
import { checkbox } from "@/lib/core/fields";
import { parseInput } from "@/lib/core/refusal";
import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { readStored, store } from "@/lib/platform/settings/store";
import { requireAdmin, write } from "@/lib/platform/write";
import { DEFAULT_SCALE, type Scale } from "@/lib/scoring/championship";

/** Oldest first. Each holds from its year until the next one's. */
type Scales = { fromYear: number; scale: Scale }[];

const KEY = "championship";
const MOST_PLACES = 50;
const MOST_POINTS = 1000;
const EXAMPLE = "such as 25, 18, 15";

export const scaleSchema = z.object({
  scale: z
    .string(`Give the points for each place, ${EXAMPLE}.`)
    .max(1000, `Give points for at most ${MOST_PLACES} places.`)
    .regex(/^[\s,;]*\d[\d\s,;]*$/, `Give whole numbers with commas between them, ${EXAMPLE}.`)
    .transform((text) => (text.match(/\d+/g) ?? []).map(Number))
    .refine(
      (scale) => scale.length <= MOST_PLACES,
      `Give points for at most ${MOST_PLACES} places.`,
    )
    .refine(
      (scale) => scale.every((points) => points >= 1 && points <= MOST_POINTS),
      `Give each place 1 to ${MOST_POINTS} points, and leave out the places that get none.`,
    )
    .refine(
      (scale) => scale.every((points, index) => points <= (scale[index - 1] ?? points)),
      "Start with first place: no place can get more points than the one above it.",
    ),
  pastYears: checkbox,
});

function scaleOf(scales: Scales, year: number): Scale {
  return scales.findLast(({ fromYear }) => fromYear <= year)?.scale ?? DEFAULT_SCALE;
}

export async function loadScale(db: Queryable, year: number): Promise<Scale> {
  return scaleOf((await readStored<Scales>(db, KEY)) ?? [], year);
}

/** For this year and later ones. Past years keep their champions, unless the organiser asks. */
export async function updateScale(app: App, actor: Actor, input: unknown): Promise<void> {
  requireAdmin(actor);
  await write(app, actor, async ({ tx, now, audit }) => {
    const year = now.getUTCFullYear();
    const scales = (await readStored<Scales>(tx, KEY)) ?? [];
    const stored = { scale: scaleOf(scales, year).join(", ") };
    const { scale, pastYears } = parseInput(scaleSchema, mergeEdit(input, stored));
    const fromYear = pastYears ? 0 : year;
    await store(tx, KEY, [...scales.filter((old) => old.fromYear < fromYear), { fromYear, scale }]);
    audit({
      action: "settings.update",
      subject: "Championship",
      before: { scale: scaleOf(scales, year) },
      after: { scale, pastYears },
    });
  });
}

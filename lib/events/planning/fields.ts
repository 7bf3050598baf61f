import { z } from "zod";
import {
  nameKey,
  optional,
  optionalParagraphs,
  requiredText,
  wholeNumber,
} from "@/lib/core/fields";
import { formatNumber } from "@/lib/core/format";
import { isTimeZone } from "@/lib/core/local-time";
import { meaningsOf } from "@/lib/core/numbers";
import type { Tier } from "@/lib/scoring/events/tally";
import { LIST_KINDS } from "@/lib/sources/lists/types";

// An event's fields, one by one, as a form or the API gives them. plan.ts checks them together.

const MOST_GROUPS = 20;
const MOST_TIERS = 10;
export const MOST_POINTS = 1e14;
const MOST_LATE_HOURS = 14 * 24;
export const ENTRIES = ["everyone", "sign-up", "teams"] as const;

function lines(value: unknown): unknown {
  if (typeof value !== "string") return value ?? [];
  return value.split(/[\r\n]+/).flatMap((line) => line.trim() || []);
}

function allDiffer(values: unknown[]): boolean {
  return new Set(values).size === values.length;
}

const TIER_LINE = /^(?:(.+)[:=]|(.+?)\s(?=[\d.,' ]+[a-z ]*$))\s*(\d.*)$/i;

/** Such as "Silver: 5,000,000" or "Gold 20M". */
function readTier(line: unknown, context: z.RefinementCtx): unknown {
  if (typeof line !== "string") return line;
  const [, named, spaced, figure = ""] = TIER_LINE.exec(line.slice(0, 200)) ?? [];
  const [points, ...others] = meaningsOf(figure.replace(/ ?credits?$/i, ""), "whole").filter(
    Number.isInteger,
  );
  if (points !== undefined && others.length === 0) return { name: named ?? spaced, points };
  const message = `The tier “${line.slice(0, 40)}” cannot be read. Write a name, a colon and the points, as in Silver: 5,000,000.`;
  context.addIssue({ code: "custom", message });
  return z.NEVER;
}

const tier = z.object({
  name: requiredText("A tier’s name", 40),
  points: wholeNumber("A tier’s points", 1, MOST_POINTS),
});

export function tiersAsText(tiers: Tier[]): string {
  return tiers.map(({ name, points }) => `${name}: ${formatNumber(points)}`).join("\n");
}

const timeText = (label: string): z.ZodString => requiredText(label, 40);

export const eventFields = z.object({
  name: requiredText("Name", 100),
  description: optionalParagraphs("Description", 10_000),
  zone: requiredText("Time zone", 60)
    .refine(isTimeZone, "Choose a time zone from the list.")
    .default("UTC"),
  startsAt: timeText("Start"),
  endsAt: timeText("End"),
  kind: z.enum(LIST_KINDS, "Choose Folding@home or BOINC.").default("folding"),
  url: optional(requiredText("Project address", 200)),
  team: requiredText("Team", 1000),
  entry: z.enum(ENTRIES, "Choose who competes."),
  groups: z
    .preprocess(
      lines,
      z
        .array(requiredText("A group’s name", 40))
        .max(MOST_GROUPS, `An event can have at most ${MOST_GROUPS} groups.`)
        .refine(
          (names) => names.length !== 1,
          "Give at least two groups, each on its own line, or none.",
        )
        .refine((names) => allDiffer(names.map(nameKey)), "Two groups have the same name."),
    )
    .default([]),
  grouping: z.enum(["chosen", "dealt"], "Choose how people get their group.").default("dealt"),
  minDays: optional(wholeNumber("Active days", 0, 400)),
  minPoints: optional(wholeNumber("The minimum", 0, MOST_POINTS)),
  minUnits: optional(wholeNumber("WUs", 0, 1e9)),
  tiers: z
    .preprocess(
      lines,
      z
        .array(z.preprocess(readTier, tier))
        .max(MOST_TIERS, `An event can have at most ${MOST_TIERS} tiers.`)
        .refine(
          (tiers) =>
            allDiffer(tiers.map(({ points }) => points)) &&
            allDiffer(tiers.map(({ name }) => nameKey(name))),
          "Each tier needs a name and a figure of its own.",
        )
        .transform((tiers) => tiers.toSorted((a, b) => a.points - b.points)),
    )
    .default([]),
  goal: optional(wholeNumber("The goal", 1, MOST_POINTS)),
  lateHours: optional(wholeNumber("The hours", 0, MOST_LATE_HOURS)),
  secretUntil: optional(timeText("The time")),
  seriesId: optional(wholeNumber("Series", 1, 2 ** 31 - 1)),
});

export type EventFields = z.output<typeof eventFields>;

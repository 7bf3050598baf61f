import type { events } from "@/db/schema/events";
import { count, formatNumber } from "@/lib/core/format";
import { fromLocalTime, toLocalTime } from "@/lib/core/local-time";
import { fieldRefusal, parseInput, Refusal } from "@/lib/core/refusal";
import { DAY_MS, elapsedMs, HOUR_MS } from "@/lib/core/time";
import { isSecret, spanOf, type SiteEvent } from "@/lib/events/event";
import { playableDays } from "@/lib/scoring/events/span";
import { TRAITS } from "@/lib/sources/lists/traits";
import { eventFields, tiersAsText, type EventFields } from "./fields";

/** What the organiser decides about an event, its source aside. */
export type Plan = Pick<
  typeof events.$inferSelect,
  | "name"
  | "description"
  | "zone"
  | "startsAt"
  | "endsAt"
  | "lateHours"
  | "secretUntil"
  | "entry"
  | "groups"
  | "grouping"
  | "minimums"
  | "tiers"
  | "goal"
  | "seriesId"
>;

export type FormValues = Record<keyof EventFields, string | number | null>;

const MOST_DAYS = 366;
const invalid = (field: string, message: string): Refusal =>
  fieldRefusal("INVALID", field, message);

function timeIn(fields: EventFields, field: "startsAt" | "endsAt" | "secretUntil"): Date {
  const text = fields[field] ?? "";
  // A browser sends a year that was typed as 31 as 0031.
  const time = /^2\d{3}-/.test(text) ? fromLocalTime(text, fields.zone) : undefined;
  if (time === "skipped")
    throw invalid(
      field,
      `Clocks in ${fields.zone} skip that time as they go forward. Choose an hour later.`,
    );
  if (!time) throw invalid(field, "Give a date and a time, such as 2031-11-01 18:00.");
  return time;
}

function checkTimes({ startsAt, endsAt, secretUntil, minimums, lateHours }: Plan): void {
  if (elapsedMs(startsAt, endsAt) < HOUR_MS)
    throw invalid("endsAt", "The end must be at least an hour after the start.");
  if (elapsedMs(startsAt, endsAt) > MOST_DAYS * DAY_MS)
    throw invalid("endsAt", `An event can last at most ${MOST_DAYS} days.`);
  if (secretUntil && secretUntil > endsAt)
    throw invalid("secretUntil", "The project must be named by the end at the latest.");
  const { length } = playableDays(spanOf({ startsAt, endsAt, lateHours }));
  if ((minimums.activeDays ?? 0) > length)
    throw invalid(
      "minDays",
      `The event has only ${count(length, "day")} in UTC, so nobody could qualify.`,
    );
}

function checkOptions({
  kind,
  entry,
  groups,
  minUnits,
  lateHours,
  secretUntil,
}: EventFields): void {
  const { service, hasUnits, hasProjects } = TRAITS[kind];
  if (minUnits && !hasUnits)
    throw invalid("minUnits", `${service} has no count of WUs. Leave this blank.`);
  if (!hasProjects && (lateHours || secretUntil))
    throw invalid(
      lateHours ? "lateHours" : "secretUntil",
      `This does not apply to ${service}. Leave it blank.`,
    );
  if (entry === "teams" && groups.length > 0)
    throw invalid("groups", "Whole teams cannot be put in groups. Leave this blank.");
}

export function parsePlan(input: unknown): { plan: Plan; fields: EventFields } {
  let fields: EventFields;
  try {
    fields = parseInput(eventFields, input);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    // A form has one box for all its groups, and one for its tiers.
    const byBox = Object.entries(error.details.fields ?? {}).map(([path, message]) => [
      path.split(".")[0],
      message,
    ]);
    throw new Refusal("INVALID", error.message, { fields: Object.fromEntries(byBox.toReversed()) });
  }
  checkOptions(fields);
  const {
    name,
    description,
    zone,
    entry,
    groups,
    tiers,
    goal,
    seriesId,
    minPoints,
    minUnits,
    minDays,
  } = fields;
  const plan: Plan = {
    ...{ name, description, zone, entry, groups, tiers, goal, seriesId },
    startsAt: timeIn(fields, "startsAt"),
    endsAt: timeIn(fields, "endsAt"),
    secretUntil: fields.secretUntil ? timeIn(fields, "secretUntil") : null,
    lateHours: fields.lateHours ?? 0,
    // Without a sign-up, there is no moment at which to choose.
    grouping: entry === "sign-up" ? fields.grouping : "dealt",
    minimums: {
      ...(minDays && { activeDays: minDays }),
      ...(minPoints && { points: minPoints }),
      ...(minUnits && { units: minUnits }),
    },
  };
  checkTimes(plan);
  return { plan, fields };
}

/** An event as its form shows it. */
export function formValuesOf(event: SiteEvent): FormValues {
  const {
    name,
    description,
    zone,
    entry,
    grouping,
    goal,
    seriesId,
    minimums,
    source,
    secretUntil,
  } = event;
  return {
    ...{ name, description, zone, entry, grouping, seriesId },
    goal: goal && formatNumber(goal),
    startsAt: toLocalTime(event.startsAt, zone),
    endsAt: toLocalTime(event.endsAt, zone),
    secretUntil: secretUntil && toLocalTime(secretUntil, zone),
    lateHours: event.lateHours || null,
    kind: source.kind,
    url: source.url,
    team: source.teams.join(", "),
    groups: event.groups.join("\n"),
    tiers: tiersAsText(event.tiers),
    minDays: minimums.activeDays ?? null,
    minPoints: minimums.points ? formatNumber(minimums.points) : null,
    minUnits: minimums.units ?? null,
  };
}

/** A copy gets new dates, and must not give away a project that is still secret. */
export function valuesForCopy(event: SiteEvent, now: Date): FormValues {
  const values = formValuesOf(event);
  const secretUntil = isSecret(event, now) ? values.secretUntil : null;
  return { ...values, startsAt: null, endsAt: null, secretUntil };
}

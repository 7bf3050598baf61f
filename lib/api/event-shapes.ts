import { z } from "zod";
import { isSecret, readUntil, spanOf, stateOf, type SiteEvent } from "@/lib/events/event";
import { ENTRIES } from "@/lib/events/planning/fields";
import { tierName } from "@/lib/events/sharing";
import { rankGroups, type StandingRow } from "@/lib/events/standings";
import { LIST_KINDS } from "@/lib/sources/lists/types";
import { MONTH_STATES } from "@/lib/standings/status";
import { shape, time } from "./shapes";

const headcount = {
  entrants: z.int(),
  scoring: z.int().describe("Those with points"),
  qualified: z.int(),
  points: z.int(),
  units: z.int(),
};

export const eventShape = shape("Event", {
  id: z.int(),
  name: z.string(),
  description: z.string().nullable().describe("Markdown"),
  state: z.enum(MONTH_STATES),
  startsAt: time,
  endsAt: time,
  countsUntil: time.describe("Later than the end if credit that validates late still counts"),
  source: shape("EventSource", {
    kind: z.enum(LIST_KINDS),
    project: z
      .string()
      .nullable()
      .describe("Null while it is secret, as are url, team, teams and readAt"),
    url: z.string().nullable(),
    team: z.int().nullable(),
    teams: z.array(z.int()).nullable().describe("In a contest of whole teams"),
    secretUntil: time.nullable(),
    readAt: time.nullable(),
  }),
  entry: z.enum(ENTRIES),
  minimums: shape("Minimums", {
    points: z.int().optional(),
    units: z.int().optional(),
    activeDays: z.int().optional(),
  }),
  tiers: z.array(shape("Tier", { name: z.string(), points: z.int() })),
  goal: z.int().nullable(),
  totals: shape("EventTotals", headcount),
  groups: z
    .array(shape("EventGroup", { rank: z.int(), name: z.string(), ...headcount }))
    .describe("Best first"),
  seriesId: z.int().nullable(),
});

export function presentEvent(event: SiteEvent, now: Date): z.input<typeof eventShape> {
  const { kind, project, url, of, teams } = event.source;
  // The very moment of a reading would match that of another event on the same team.
  const named = isSecret(event, now)
    ? { project: null, url: null, team: null, teams: null, readAt: null }
    : {
        project,
        url: url || null,
        team: of === "members" ? (teams[0] ?? null) : null,
        teams: of === "teams" ? teams : null,
        readAt: readUntil(event),
      };
  return {
    ...event,
    state: stateOf(event, now),
    countsUntil: new Date(spanOf(event).countsUntil),
    source: {
      kind,
      ...named,
      secretUntil: event.secretUntil,
    },
    totals: event.summary,
    groups: rankGroups(event),
  };
}

export const standingFields = {
  id: z.int(),
  name: z.string().describe("As the source has it, tabs and line ends included"),
  points: z.int().describe("On BOINC, credit"),
  units: z.int().describe("0 on BOINC"),
  activeDays: z.int(),
  excusedDays: z.int().describe("Days that could not be read. They count towards the minimum"),
  qualified: z.boolean().describe("Has scored, and has met every minimum"),
  group: z.string().nullable(),
  tier: z.string().nullable(),
};

export function presentStanding<Row extends Pick<StandingRow, "group" | "points">>(
  event: SiteEvent,
  row: Row,
): Omit<Row, "group"> & { group: string | null; tier: string | null } {
  return {
    ...row,
    group: event.groups[row.group ?? -1] ?? null,
    tier: tierName(event, row.points),
  };
}

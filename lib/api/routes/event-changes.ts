import { z } from "zod";
import { eventShape, presentEvent } from "@/lib/api/event-shapes";
import { route, type Route } from "@/lib/api/route";
import { idParameter, shape } from "@/lib/api/shapes";
import { formatList } from "@/lib/core/format";
import { Refusal } from "@/lib/core/refusal";
import { AS_TYPED } from "@/lib/events/entrants/as-typed";
import { addEntrant } from "@/lib/events/entrants/sign-up";
import { createEvent } from "@/lib/events/planning/create";
import { ENTRIES } from "@/lib/events/planning/fields";
import { LIST_KINDS } from "@/lib/sources/lists/types";

const instant = z.iso.datetime({
  offset: true,
  error: "It must be a time in ISO 8601, such as 2031-11-01T00:00:00Z.",
});
const figure = z.int().min(0).nullish();
const teamId = z.int().min(0);

const newEvent = z.object({
  name: z.string(),
  description: z.string().nullish().describe("Markdown"),
  startsAt: instant,
  endsAt: instant,
  source: z.object({
    kind: z.enum(LIST_KINDS),
    url: z.string().nullish().describe("A BOINC project's address"),
    team: z.union([teamId, z.string()]).optional().describe("Its number, or on BOINC its name too"),
    teams: z.array(teamId).optional().describe("Instead, where entry is teams"),
    secretUntil: instant.nullish().describe("BOINC: until then the project is not named"),
  }),
  entry: z.enum(ENTRIES),
  minimums: z.object({ points: figure, units: figure, activeDays: figure }).nullish(),
  groups: z.array(z.string()).optional(),
  grouping: z.enum(["chosen", "dealt"]).optional(),
  tiers: z.array(z.object({ name: z.string(), points: z.int() })).optional(),
  goal: figure,
  lateHours: figure.describe("BOINC: how long after the end credit still counts"),
  seriesId: z.int().nullish(),
});

export const eventChangeRoutes: Route[] = [
  route({
    method: "POST",
    path: "/events",
    summary: "Start an event",
    access: "admin",
    body: newEvent,
    reply: eventShape,
    status: 201,
    async handle({ app, actor, body: { source, minimums, ...rest } }) {
      const event = await createEvent(app, actor, {
        ...rest,
        ...source,
        team: String(source.teams ?? source.team ?? ""),
        minPoints: minimums?.points,
        minUnits: minimums?.units,
        minDays: minimums?.activeDays,
      });
      return presentEvent(event, app.clock());
    },
  }),
  route({
    method: "POST",
    path: "/events/{id}/entrants",
    summary: "Sign someone up. A name that has no points yet is kept, and waits for them",
    access: "admin",
    params: { id: idParameter },
    body: z.object({
      name: z.string().describe("A Folding name, or a BOINC name or user ID"),
      group: z.string().nullish(),
      contact: z.string().nullish().describe("Private"),
      exact: z.boolean().optional().describe("Keep the name although a similar one has points"),
    }),
    reply: shape("SignedUp", {
      entrantId: z.int(),
      status: z.enum(["found", "waiting", "again", "claimed"]),
    }),
    status: 201,
    async handle({ app, actor, params: { id }, body: { exact, ...details } }) {
      const asked = await addEntrant(app, actor, id, details);
      const keeps = "verdict" in asked && (exact || asked.candidates.length === 0);
      const outcome = keeps
        ? await addEntrant(app, actor, id, { ...details, intent: AS_TYPED })
        : asked;
      if (!("verdict" in outcome)) return outcome;
      const names = outcome.candidates.map(
        ({ key, name }) => JSON.stringify(name) + (key === name ? "" : ` (ID ${key})`),
      );
      throw new Refusal(
        "INVALID",
        names.length > 0
          ? `Did you mean ${formatList(names)}?`
          : "Nobody in the team has that name. Give their user ID.",
      );
    },
  }),
];

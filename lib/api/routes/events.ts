import { z } from "zod";
import { eventShape, presentEvent, presentStanding, standingFields } from "@/lib/api/event-shapes";
import { badParameter } from "@/lib/api/input";
import { pageFields, pageOf, pageQuery } from "@/lib/api/paging";
import { route, type Route } from "@/lib/api/route";
import { idParameter, named, shape, time } from "@/lib/api/shapes";
import { found } from "@/lib/core/refusal";
import { listDraws } from "@/lib/events/draws/list";
import { findPublicEntrant } from "@/lib/events/entrants/find";
import { calendarOf } from "@/lib/events/entrants/history";
import { outlookOf } from "@/lib/events/entrants/outlook";
import { findPlace } from "@/lib/events/entrants/position";
import { listEvents, requireEvent } from "@/lib/events/event";
import { listEventNews, NEWS_LABELS } from "@/lib/events/news";
import { eventPath } from "@/lib/events/paths";
import { loadRevision, loadStandings } from "@/lib/events/standings";
import { plainly } from "@/lib/standings/happenings/wording";

const params = { id: idParameter };
const drawn = shape("DrawnTicket", {
  ...named.shape,
  ticket: z.int(),
  lot: z.string(),
  isDisqualified: z.boolean().describe("Since the list was published"),
});

export const eventRoutes: Route[] = [
  route({
    method: "GET",
    path: "/events",
    summary: "All events, the latest to end first",
    access: "public",
    query: pageQuery,
    reply: shape("Events", { ...pageFields, items: z.array(eventShape) }),
    handle: async ({ app, query }) =>
      pageOf(
        "items",
        (await listEvents(app.db)).map((event) => presentEvent(event, app.clock())),
        query,
      ),
  }),
  route({
    method: "GET",
    path: "/events/{id}",
    summary: "An event, with its totals and groups",
    access: "public",
    params,
    reply: eventShape,
    handle: async ({ app, params: { id } }) =>
      presentEvent(await requireEvent(app.db, id), app.clock()),
  }),
  route({
    method: "GET",
    path: "/events/{id}/standings",
    summary:
      "An event's standings, best first. Where everyone competes, they list those who have scored",
    access: "public",
    params,
    query: {
      search: z.string().max(100).optional().describe("A part of a name"),
      group: z.string().optional().describe("A group's name"),
      revision: idParameter
        .optional()
        .describe("A stored result, from 1. It takes no search or group"),
      ...pageQuery,
    },
    reply: shape("EventStandings", {
      ...pageFields,
      rows: z.array(shape("EventRow", { rank: z.int(), ...standingFields })),
    }),
    async handle({
      app: { db },
      params: { id },
      query: { search, group: groupName, revision, ...paging },
    }) {
      const event = await requireEvent(db, id);
      const group = groupName === undefined ? undefined : event.groups.indexOf(groupName);
      if (group === -1) throw badParameter("group", "The event has no such group.");
      if (revision && (search || groupName))
        throw badParameter("revision", "It takes no search or group.");
      const { total, rows } = revision
        ? pageOf("rows", found(await loadRevision(db, event, revision), "revision"), paging)
        : await loadStandings(db, event, { ...paging, search, group });
      return { ...paging, total, rows: rows.map((row) => presentStanding(event, row)) };
    },
  }),
  route({
    method: "GET",
    path: "/events/{id}/entrants/{entrantId}",
    summary: "One entrant, with their days and whether they can still qualify",
    access: "public",
    params: { ...params, entrantId: idParameter },
    reply: shape("Entrant", {
      rank: z.int().nullable(),
      ...standingFields,
      disqualified: z.boolean(),
      outlook: shape("Outlook", {
        verdict: z.enum(["qualified", "open", "at-risk", "out"]),
        answer: z.string(),
        details: z.array(z.string()),
      }).nullable(),
      days: z.array(
        shape("EntrantDay", {
          start: time,
          state: z.enum(["active", "excused", "idle", "open"]),
          points: z.int(),
          units: z.int(),
        }),
      ),
    }),
    async handle({ app: { db, clock }, params: { id, entrantId } }) {
      const entered = found(await findPublicEntrant(db, id, entrantId), "entrant");
      return {
        ...presentStanding(entered.event, entered.entrant),
        rank: (await findPlace(db, entered))?.rank ?? null,
        disqualified: entered.entrant.isDisqualified,
        outlook: outlookOf(entered, clock()) ?? null,
        days: calendarOf(entered),
      };
    },
  }),
  route({
    method: "GET",
    path: "/events/{id}/feed",
    summary: "What happened in an event, newest first",
    access: "public",
    params,
    query: pageQuery,
    reply: shape("EventFeed", {
      ...pageFields,
      items: z.array(
        shape("EventNews", {
          id: z.string(),
          kind: z.enum(Object.keys(NEWS_LABELS)),
          at: time,
          text: z.string(),
          path: z.string(),
        }),
      ),
    }),
    async handle({ app: { db, clock }, params: { id }, query }) {
      const news = await listEventNews(db, await requireEvent(db, id), clock());
      return pageOf(
        "items",
        news.map((item) => ({ ...item, id: item.key, text: plainly(item.sentence) })),
        query,
      );
    },
  }),
  route({
    method: "GET",
    path: "/events/{id}/draws",
    summary: "An event's prize draws, newest first and annulled ones included",
    access: "public",
    params,
    query: pageQuery,
    reply: shape("Draws", {
      ...pageFields,
      items: z.array(
        shape("Draw", {
          number: z.int(),
          publishedAt: time,
          listPath: z.string(),
          listDigest: z.string().describe("The SHA-256 of the list"),
          seed: z
            .string()
            .nullable()
            .describe("The SHA-256 of the first donor file that is dated after it"),
          seedAt: time.nullable(),
          annulledAt: time.nullable(),
          annulledBecause: z.string().nullable(),
          pools: z.array(
            shape("DrawPool", {
              name: z.string(),
              prizes: z.int(),
              firstTicket: z.int(),
              lastTicket: z.int(),
              winners: z.array(drawn),
              reserves: z.array(drawn),
            }),
          ),
        }),
      ),
    }),
    async handle({ app: { db }, params: { id }, query }) {
      const event = await requireEvent(db, id);
      const draws = (await listDraws(db, id)).map((draw) => ({
        ...draw,
        listPath: eventPath(event, `draw-${draw.number}.txt`),
      }));
      return pageOf("items", draws, query);
    },
  }),
];

import { greatest } from "d3-array";
import { z } from "zod";
import { eventShape, presentEvent } from "@/lib/api/event-shapes";
import { pageFields, pageOf, pageQuery } from "@/lib/api/paging";
import { route, type Route } from "@/lib/api/route";
import { idParameter, named, shape } from "@/lib/api/shapes";
import { found } from "@/lib/core/refusal";
import { findSeries, listSeries, saveSeries } from "@/lib/events/series/edit";
import { linkNames } from "@/lib/events/series/links";
import { listRounds, rankSeries } from "@/lib/events/series/table";
import { DEFAULT_SCALE } from "@/lib/scoring/championship";

const seriesFields = {
  ...named.shape,
  description: z.string().nullable().describe("Markdown"),
  scale: z.array(z.int()).describe("The points for first place, second, and so on"),
};
const seriesShape = shape("Series", seriesFields);

const row = shape("SeriesRow", {
  rank: z.int(),
  name: z.string(),
  points: z.int(),
  placings: z.array(
    shape("SeriesPlacing", {
      eventId: z.int(),
      entrantId: z.int(),
      rank: z.int(),
      points: z.int(),
      pending: z.boolean().describe("The event is not final, and is not in the total"),
    }),
  ),
});

export const seriesRoutes: Route[] = [
  route({
    method: "GET",
    path: "/series",
    summary: "All series, newest first",
    access: "public",
    query: pageQuery,
    reply: shape("SeriesList", { ...pageFields, items: z.array(seriesShape) }),
    handle: async ({ app, query }) => pageOf("items", await listSeries(app.db), query),
  }),
  route({
    method: "GET",
    path: "/series/{id}",
    summary: "A series: its events, and its table by points for each placing",
    access: "public",
    params: { id: idParameter },
    query: pageQuery,
    reply: shape("SeriesTable", {
      ...seriesFields,
      events: z.array(eventShape),
      ...pageFields,
      rows: z.array(row),
    }),
    async handle({ app: { db, clock }, params: { id }, query }) {
      const series = found(await findSeries(db, id), "series");
      const events = await listRounds(db, id);
      const page = pageOf("rows", await rankSeries(db, series, events), query);
      const rows = page.rows.map(({ rank, points, rounds, entrants }) => ({
        rank,
        points,
        name: entrants[0]?.name ?? "",
        placings: rounds.map(({ round, ...placing }) => ({
          ...placing,
          eventId: Number(round),
          entrantId:
            greatest(
              entrants.filter(({ eventId }) => eventId === Number(round)),
              ({ points }) => points,
            )?.id ?? 0,
        })),
      }));
      return {
        ...series,
        ...page,
        rows,
        events: events.map((event) => presentEvent(event, clock())),
      };
    },
  }),
  route({
    method: "POST",
    path: "/series",
    summary: "Start a series. An event joins it by its seriesId",
    access: "admin",
    body: z.object({
      name: z.string(),
      description: z.string().nullish(),
      scale: z.array(z.int()).optional(),
    }),
    reply: seriesShape,
    status: 201,
    handle: ({ app, actor, body }) =>
      saveSeries(app, actor, { ...body, scale: (body.scale ?? DEFAULT_SCALE).join() }),
  }),
  route({
    method: "POST",
    path: "/series/{id}/links",
    summary: "Say that two entrants are one person or team. The table shows the first one's name",
    access: "admin",
    params: { id: idParameter },
    body: z.object({ first: z.int().describe("An entrant's id"), second: z.int() }),
    reply: shape("Linked", { first: z.int(), second: z.int() }),
    status: 201,
    handle: ({ app, actor, params: { id }, body }) =>
      linkNames(app, actor, id, body).then(() => body),
  }),
];

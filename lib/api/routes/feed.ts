import { z } from "zod";
import { found } from "@/lib/core/refusal";
import { HAPPENING_KINDS } from "@/lib/scoring/happenings/happening";
import { countHappenings, listHappenings } from "@/lib/standings/happenings/list";
import { pathOf, textOf } from "@/lib/standings/happenings/wording";
import { findSubjectName } from "@/lib/standings/history/subject-name";
import { pageFields, pageQuery } from "../paging";
import { route, type Route } from "../route";
import { idParameter, named, shape, time } from "../shapes";

const happening = shape("Happening", {
  id: z.string().describe("Stays the same for as long as the item stands"),
  kind: z.enum(HAPPENING_KINDS).describe("An intake is a day on which many joined"),
  at: time,
  month: z.string().describe("The month that it is about"),
  text: z.string().describe("A plain sentence. Its wording can change"),
  path: z.string().describe("The page that shows most about it"),
  team: named.nullable(),
  participant: named.nullable(),
  otherTeam: named.nullable().describe("Of whoever was passed, or the one that a mover left"),
  otherParticipant: named.nullable(),
  categoryKey: z.string().nullable(),
  figure: z
    .int()
    .nullable()
    .describe(
      "An overtake's place, a best's or milestone's points, a streak's days, a correction's multiplied points, or how many joined or share a win",
    ),
});

export const feedRoutes: Route[] = [
  route({
    method: "GET",
    path: "/feed",
    summary: "What happened, newest first",
    access: "public",
    query: {
      team: idParameter.optional().describe("All that concerns this team"),
      participant: idParameter.optional().describe("All that concerns this participant"),
      ...pageQuery,
    },
    reply: shape("Feed", { ...pageFields, items: z.array(happening) }),
    async handle({ app: { db }, query: { limit, offset, ...about } }) {
      for (const kind of ["team", "participant"] as const) {
        const id = about[kind];
        if (id) found(await findSubjectName(db, { kind, id }), kind);
      }
      const filter = { teamId: about.team, participantId: about.participant };
      const items = await listHappenings(db, { ...filter, limit, offset });
      return {
        total: await countHappenings(db, filter),
        limit,
        offset,
        items: items.map((item) => ({
          ...item,
          id: item.key,
          text: textOf(item),
          path: pathOf(item),
          categoryKey: item.category?.key ?? null,
        })),
      };
    },
  }),
];

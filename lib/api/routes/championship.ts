import { z } from "zod";
import { wholeNumber } from "@/lib/core/fields";
import { found } from "@/lib/core/refusal";
import { listYears, loadSeason, nameRows, rankSeason } from "@/lib/standings/championship/table";
import { badParameter } from "../input";
import { pageFields, pageOf, pageQuery } from "../paging";
import { route, type Route } from "../route";
import { shape } from "../shapes";

const pending = z.boolean().describe("The month has not closed, and is not in the total");

const row = shape("ChampionshipRow", {
  rank: z.int(),
  id: z.int().describe("Of the team, or in a category of the participant"),
  name: z.string(),
  points: z.int(),
  months: z
    .array(shape("MonthPlacing", { month: z.string(), rank: z.int(), points: z.int(), pending }))
    .describe("Those in which they scored"),
});

export const championshipRoutes: Route[] = [
  route({
    method: "GET",
    path: "/championship",
    summary: "A year's table by points for each month's placing, best first",
    access: "public",
    query: {
      year: wholeNumber("It", 2000, 2999).optional().describe("By default, the present one"),
      category: z.string().optional().describe("A category's table, by its key, not the teams'"),
      ...pageQuery,
    },
    reply: shape("Championship", {
      year: z.int(),
      years: z.array(z.int()).describe("All that have a table, newest first"),
      scale: z.array(z.int()).describe("The points for first place, second, and so on"),
      months: z.array(shape("ChampionshipMonth", { month: z.string(), pending })),
      categories: z.array(shape("ChampionshipCategory", { key: z.string(), name: z.string() })),
      ...pageFields,
      rows: z.array(row),
    }),
    async handle({ app: { db, clock }, query: { year: asked, category, ...paging } }) {
      const years = await listYears(db, clock());
      const year = found(
        years.find((known) => known === (asked ?? clock().getUTCFullYear())),
        "year’s championship",
      );
      const season = await loadSeason(db, year, clock());
      const keys = season.categories.map(({ key }) => key);
      if (category !== undefined && !keys.includes(category))
        throw badParameter("category", `That year has ${keys.join(", ") || "no categories"}.`);
      const page = pageOf("rows", await rankSeason(db, season, category), paging);
      const rows = (await nameRows(db, page.rows, category)).map(({ rounds, ...entrant }) => ({
        ...entrant,
        months: rounds.map(({ round, ...placing }) => ({ month: round, ...placing })),
      }));
      return { ...season, scale: [...season.scale], years, ...page, rows };
    },
  }),
];

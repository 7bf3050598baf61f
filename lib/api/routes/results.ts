import { z } from "zod";
import { found } from "@/lib/core/refusal";
import type { App } from "@/lib/platform/app";
import type { Month } from "@/lib/scoring/calendar";
import { listWinners } from "@/lib/standings/results/placings";
import { withPublicNotes } from "@/lib/standings/results/public-notes";
import {
  findResult,
  listResults,
  listRevisions,
  type Result,
  type Revision,
} from "@/lib/standings/results/results";
import { rankSheet } from "@/lib/standings/standings";
import {
  participantBoard,
  participantBoardFields,
  participantBoardQuery,
  teamBoard,
  teamBoardFields,
} from "../boards";
import { monthParameter } from "../month";
import { pageFields, pageOf, pageQuery } from "../paging";
import { route, type Route } from "../route";
import { idParameter, named, shape, time } from "../shapes";

const revision = shape("Revision", {
  revision: z.int(),
  kind: z
    .enum(["saved", "close", "correction", "import"])
    .describe("A saved one was taken while the month ran, and is not final"),
  storedAt: time,
  notes: z.array(z.string()),
});

const summary = shape("ResultSummary", {
  month: z.string(),
  ...revision.shape,
  winners: z.array(named).describe("Teams. None until the month has closed"),
});

const resultFields = {
  month: z.string(),
  ...revision.shape,
  revisions: z.array(revision).describe("All of the month's, newest first"),
};

const params = { month: monthParameter.describe("YYYY-MM") };
const revisionQuery = { revision: idParameter.optional().describe("By default, the newest") };

async function loadResult(
  { db }: App,
  month: Month,
  asked: number | undefined,
): Promise<Result & { revisions: Revision[] }> {
  const revisions = await withPublicNotes(db, await listRevisions(db, month));
  const newest = found(revisions[0], "result");
  const result = found(await findResult(db, month, asked ?? newest.revision), "revision");
  const shown = revisions.find(({ revision }) => revision === result.revision);
  return { ...result, notes: shown?.notes ?? [], revisions };
}

export const resultRoutes: Route[] = [
  route({
    method: "GET",
    path: "/results",
    summary: "The months that have a stored result, newest first",
    access: "public",
    query: pageQuery,
    reply: shape("Results", { ...pageFields, items: z.array(summary) }),
    async handle({ app: { db }, query }) {
      const page = pageOf("items", await withPublicNotes(db, await listResults(db)), query);
      const years = new Set(page.items.map(({ month }) => month.slice(0, 4)));
      const wins = (await Promise.all([...years].map((year) => listWinners(db, year)))).flat();
      const items = page.items.map((result) => ({
        ...result,
        winners: wins
          .filter(({ month, kind }) => month === result.month && kind === "team")
          .map(({ subjectId, name }) => ({ id: subjectId, name })),
      }));
      return { ...page, items };
    },
  }),
  route({
    method: "GET",
    path: "/results/{month}",
    summary: "A stored result: its teams with their members, and its revisions",
    access: "public",
    params,
    query: { ...revisionQuery, ...pageQuery },
    reply: shape("TeamResult", { ...resultFields, ...teamBoardFields }),
    async handle({ app, params, query }) {
      const result = await loadResult(app, params.month, query.revision);
      return { ...result, ...teamBoard(rankSheet(result.sheet), query) };
    },
  }),
  route({
    method: "GET",
    path: "/results/{month}/participants",
    summary: "A stored result's participants, best first, without those who left",
    access: "public",
    params,
    query: { ...revisionQuery, ...participantBoardQuery },
    reply: shape("ParticipantResult", { ...resultFields, ...participantBoardFields }),
    async handle({ app, params, query }) {
      const result = await loadResult(app, params.month, query.revision);
      return { ...result, ...participantBoard(rankSheet(result.sheet), query) };
    },
  }),
];

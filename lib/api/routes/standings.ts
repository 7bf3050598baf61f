import type { App } from "@/lib/platform/app";
import type { Month } from "@/lib/scoring/calendar";
import { sheetOfRecord } from "@/lib/standings/results/results";
import { rankSheet, type Standings } from "@/lib/standings/standings";
import {
  participantBoard,
  participantBoardFields,
  participantBoardQuery,
  teamBoard,
  teamBoardFields,
} from "../boards";
import { loadMonth, monthFields, monthQuery } from "../month";
import { pageQuery } from "../paging";
import { route, type Route } from "../route";
import { shape } from "../shapes";

async function standingsOf(app: App, month: Month): Promise<Standings> {
  return rankSheet(await sheetOfRecord(app.db, month));
}

export const standingsRoutes: Route[] = [
  route({
    method: "GET",
    path: "/standings",
    summary: "A month's teams with their members, best first",
    access: "public",
    query: { ...monthQuery, ...pageQuery },
    reply: shape("TeamStandings", { ...monthFields, ...teamBoardFields }),
    async handle({ app, query }) {
      const info = await loadMonth(app, query.month);
      return { ...info, ...teamBoard(await standingsOf(app, info.month), query) };
    },
  }),
  route({
    method: "GET",
    path: "/standings/participants",
    summary: "A month's participants, best first, without those who left",
    access: "public",
    query: { ...monthQuery, ...participantBoardQuery },
    reply: shape("ParticipantStandings", { ...monthFields, ...participantBoardFields }),
    async handle({ app, query }) {
      const info = await loadMonth(app, query.month);
      return { ...info, ...participantBoard(await standingsOf(app, info.month), query) };
    },
  }),
];

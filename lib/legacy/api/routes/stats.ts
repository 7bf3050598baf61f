import { randomUUID } from "node:crypto";
import { z } from "zod";
import { found, isRefusal } from "@/lib/core/refusal";
import { revealPasskeys } from "@/lib/league/participants/credentials";
import { findParticipant } from "@/lib/league/participants/roster";
import { pollParticipant } from "@/lib/ledger/polling/poll";
import type { App } from "@/lib/platform/app";
import { adjustScore } from "@/lib/review/adjustments/adjust";
import { resetStandings } from "@/lib/review/reset";
import { lastInstant, monthOf } from "@/lib/scoring/calendar";
import { runNow } from "@/lib/site/scheduler/direct";
import { loadSheet } from "@/lib/standings/load-sheet";
import { saveStandings } from "@/lib/standings/results/close";
import { findResult } from "@/lib/standings/results/results";
import { rankSheet, type Standings } from "@/lib/standings/standings";
import {
  presentCategories,
  presentCompetition,
  presentLeaderboard,
  presentTime,
  presentTotals,
  presentUserSummary,
  type Passkeys,
} from "../present";
import { idOf, route } from "../route";
import * as shapes from "../shapes";
import { periodOf } from "./history";

async function current(app: App): Promise<Standings> {
  return rankSheet(await loadSheet(app.db, monthOf(app.clock())));
}

async function withPasskeys<T>(
  app: App,
  standings: Standings,
  present: (standings: Standings, passkeys: Passkeys) => T,
): Promise<T> {
  return present(
    standings,
    await revealPasskeys(
      app,
      standings.teams.flatMap((team) => team.members.map((member) => member.participantId)),
    ),
  );
}

export const statsRoutes = [
  route({
    method: "GET",
    path: "/stats",
    summary: "Totals, and every team with its users",
    access: "public",
    reply: shapes.competition,
    handle: async ({ app }) => withPasskeys(app, await current(app), presentCompetition),
  }),
  route({
    method: "GET",
    path: "/stats/summary",
    summary: "The month's totals",
    access: "public",
    reply: shapes.totals,
    handle: async ({ app }) => presentTotals(await current(app)),
  }),
  route({
    method: "GET",
    path: "/stats/leaderboard",
    summary: "The team leaderboard",
    access: "public",
    reply: z.array(shapes.teamEntry),
    handle: async ({ app }) => presentLeaderboard(await current(app)),
  }),
  route({
    method: "GET",
    path: "/stats/category",
    summary: "The leaderboard of each category",
    access: "public",
    reply: shapes.categories,
    handle: async ({ app }) => withPasskeys(app, await current(app), presentCategories),
  }),
  route({
    method: "GET",
    path: "/stats/users/{id}",
    summary: "One user's score",
    access: "public",
    reply: shapes.userSummary,
    async handle(call) {
      const id = idOf(call);
      const member = (await current(call.app)).teams
        .flatMap((team) => team.members)
        .find(({ participantId }) => participantId === id);
      return presentUserSummary(found(member, "user"), await revealPasskeys(call.app, [id]));
    },
  }),
  route({
    method: "PATCH",
    path: "/stats/users/{id}",
    summary: "Adjust a user's score, and poll them",
    access: "admin",
    body: shapes.offsetRequest,
    async handle(call) {
      const { app, actor, body } = call;
      const participant = found(await findParticipant(app.db, idOf(call)), "user");
      const figures = {
        points: body.pointsOffset || null,
        multiplied: body.multipliedPointsOffset || null,
        units: body.unitsOffset || null,
      };
      if (Object.values(figures).some(Boolean)) {
        const reason = "Adjusted through the API.";
        await adjustScore(app, actor, {
          ...figures,
          participantId: participant.id,
          month: monthOf(app.clock()),
          mode: "add",
          reason,
          requestKey: randomUUID(),
        });
      }
      await pollParticipant(app, actor, participant.identityId);
    },
  }),
  route({
    method: "POST",
    path: "/stats/manual/update",
    summary: "Poll everyone",
    access: "admin",
    handle: async ({ app, actor }) => void (await runNow(app, actor, "poll")),
  }),
  route({
    method: "POST",
    path: "/stats/manual/reset",
    summary: "Poll, then restart the standings from zero. History stays",
    access: "admin",
    async handle({ app, actor }) {
      await runNow(app, actor, "poll");
      await resetStandings(app, actor);
    },
  }),
  route({
    method: "POST",
    path: "/results/manual/save",
    summary: "Save the standings as this month's result, if anyone has scored",
    access: "admin",
    async handle({ app, actor }) {
      await saveStandings(app, actor).catch((error: unknown) => {
        if (!isRefusal(error) || error.code !== "CONFLICT") throw error;
      });
    },
  }),
  route({
    method: "GET",
    path: "/results/result/{year}/{month}",
    summary: "A month's newest result",
    access: "public",
    reply: shapes.result,
    async handle({ app, params }) {
      const { sheet, storedAt, month } = found(
        await findResult(app.db, found(periodOf(params), "result").key),
        "result",
      );
      const standings = rankSheet(sheet);
      // Clients take the month from this stamp, and we close a month only after it has ended.
      const stamp = monthOf(storedAt) === month ? storedAt : lastInstant(month);
      return {
        teamLeaderboard: presentLeaderboard(standings),
        userCategoryLeaderboard: await withPasskeys(app, standings, presentCategories),
        utcTimestamp: presentTime(stamp),
      };
    },
  }),
];

import { z } from "zod";
import { found } from "@/lib/core/refusal";
import { matchesWords } from "@/lib/core/search";
import { withPublicNames } from "@/lib/league/participants/public-name";
import { findParticipant, listRoster, type RosterEntry } from "@/lib/league/participants/roster";
import { ZERO_SCORE } from "@/lib/scoring/score";
import { explainScore } from "@/lib/standings/history/explain";
import { LEFT_OUT_REASONS, listLeftOut } from "@/lib/standings/history/left-out";
import { findPerson } from "@/lib/standings/history/participant";
import { hardware } from "../boards";
import { loadMonth, monthFields, monthQuery } from "../month";
import { pageFields, pageOf, pageQuery } from "../paging";
import { route, type Route } from "../route";
import { idParameter, named, score, shape, shapes, time } from "../shapes";

const participant = shape("Participant", {
  id: z.int(),
  displayName: z.string(),
  profileLink: z.string().nullable(),
  liveStatsLink: z.string().nullable(),
  retired: z.boolean().describe("If so, the fields that follow are null"),
  foldingName: z.string().nullable(),
  team: named.nullable(),
  categoryKey: z.string().nullable(),
  captain: z.boolean().nullable(),
  hardware: hardware.nullable(),
});

const RETIRED = {
  retired: true,
  foldingName: null,
  team: null,
  categoryKey: null,
  captain: null,
  hardware: null,
};

/** With the multiplier that the participant scores at, as the standings have it. */
function current(entry: RosterEntry): z.input<typeof participant> {
  return {
    ...withPublicNames(entry),
    retired: false,
    hardware: { ...entry.hardware, multiplier: entry.multiplier },
  };
}

const line = shapes.add(
  "ScoreLine",
  z.discriminatedUnion("kind", [
    z.object({
      kind: z.literal("stint"),
      score,
      hardware: z.string(),
      multiplier: z.number(),
      from: time,
      to: time.nullable(),
      estimated: z.boolean(),
    }),
    z.object({
      kind: z.literal("adjustment"),
      score,
      reason: z.string(),
      author: z.string(),
      at: time,
    }),
    z.object({ kind: z.enum(["import", "reset", "floor"]), score }),
  ]),
);

const stay = shape("Stay", {
  team: named,
  retired: z.boolean(),
  lines: z.array(line).describe("They add up exactly to the total"),
  total: score,
});

const params = { id: idParameter };

export const participantRoutes: Route[] = [
  route({
    method: "GET",
    path: "/participants",
    summary: "The current participants, by id",
    access: "public",
    query: {
      search: z.string().optional().describe("Words in the display name or folding name"),
      ...pageQuery,
    },
    reply: shape("Participants", { ...pageFields, items: z.array(participant) }),
    async handle({ app, query }) {
      const matching = (await listRoster(app.db))
        .map(current)
        .filter(({ displayName, foldingName }) =>
          matchesWords(query.search ?? "", `${displayName} ${foldingName}`),
        );
      return pageOf("items", matching, query);
    },
  }),
  route({
    method: "GET",
    path: "/participants/{id}",
    summary: "One participant, current or retired",
    access: "public",
    params,
    reply: participant,
    async handle({ app: { db }, params: { id } }) {
      const entry = await findParticipant(db, id);
      return entry
        ? current(entry)
        : { ...found(await findPerson(db, id), "participant"), ...RETIRED };
    },
  }),
  route({
    method: "GET",
    path: "/participants/{id}/score",
    summary: "A participant's score in a month, line by line",
    access: "public",
    params,
    query: monthQuery,
    reply: shape("ExplainedScore", {
      participantId: z.int(),
      displayName: z.string(),
      ...monthFields,
      score: score.describe("That of the newest stay, since a move starts at zero"),
      stays: z.array(stay).describe("One for each stay in a team, newest first"),
      notScored: z
        .array(
          shape("NotScored", {
            reason: z.enum(LEFT_OUT_REASONS),
            points: z.int(),
            units: z.int(),
            month: z.string().nullable().describe("The month that a shared gain went to"),
          }),
        )
        .describe("Raw points and WUs that do not count in this month"),
    }),
    async handle({ app, params: { id }, query }) {
      const { displayName } = found(await findPerson(app.db, id), "participant");
      const info = await loadMonth(app, query.month);
      const stays = await explainScore(app.db, id, info);
      return {
        participantId: id,
        displayName,
        ...info,
        score: stays[0]?.total ?? ZERO_SCORE,
        stays,
        notScored: await listLeftOut(app.db, id, info.month),
      };
    },
  }),
];

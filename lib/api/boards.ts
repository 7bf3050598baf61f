import { z } from "zod";
import { rankByScore } from "@/lib/scoring/rank";
import type { MemberStanding, Standings } from "@/lib/standings/standings";
import { badParameter } from "./input";
import { pageFields, pageOf, pageQuery, type Paging } from "./paging";
import { idParameter, named, score, shape } from "./shapes";

// The two rankings of a month, which standings and results both give.

const place = { rank: z.int(), gapToLeader: z.int(), gapToNext: z.int() };
const estimated = z.boolean().describe("Some of the points were shared out by time");

export const hardware = shape("Hardware", {
  id: z.int(),
  displayName: z.string(),
  multiplier: z.number(),
});

const memberFields = {
  ...place,
  participantId: z.int(),
  displayName: z.string(),
  foldingName: z.string(),
  categoryKey: z.string(),
  captain: z.boolean(),
  hardware,
  score,
  estimated,
};
const member = shape("Member", memberFields);

const teamRow = shape("TeamRow", {
  ...place,
  ...named.shape,
  score,
  estimated,
  members: z.array(member).describe("Ranked within the team"),
  retired: z.array(member).describe("Those who left. The team keeps their points"),
});

const participantRow = shape("ParticipantRow", { ...memberFields, team: named });

export const teamBoardFields = { estimated, totals: score, ...pageFields, rows: z.array(teamRow) };

export const participantBoardFields = {
  estimated,
  categories: z.array(shape("Category", { key: z.string(), name: z.string() })),
  ...pageFields,
  rows: z.array(participantRow).describe("Ranked among those who pass the filters"),
};

export const participantBoardQuery = {
  category: z.string().optional().describe("Only this category, by its key"),
  team: idParameter.optional().describe("Only this team, by its id"),
  ...pageQuery,
};

type Board<Fields extends z.ZodRawShape> = z.input<z.ZodObject<Fields>>;

const anyEstimated = (members: MemberStanding[]): boolean => members.some((one) => one.estimated);

export function teamBoard(standings: Standings, paging: Paging): Board<typeof teamBoardFields> {
  const rows = standings.teams.map((team) => ({
    ...team,
    estimated: anyEstimated([...team.members, ...team.retired]),
  }));
  return { ...standings, ...pageOf("rows", rows, paging) };
}

export function participantBoard(
  { teams, categories }: Standings,
  { category, team, ...paging }: Paging & { category?: string; team?: number },
): Board<typeof participantBoardFields> {
  const keys = categories.map(({ key }) => key);
  if (category !== undefined && !keys.includes(category))
    throw badParameter("category", `It must be one of ${keys.join(", ")}.`);
  const chosen = teams.filter(({ id }) => id === (team ?? id));
  if (team !== undefined && chosen.length === 0)
    throw badParameter("team", "That month has no such team.");
  const members = chosen
    .flatMap((one) => one.members)
    .filter(({ categoryKey }) => categoryKey === (category ?? categoryKey))
    // Ties keep this order, so that it does not shift between pages as teams change places.
    .toSorted((a, b) => a.participantId - b.participantId);
  return {
    estimated: anyEstimated(members),
    categories,
    ...pageOf("rows", rankByScore(members), paging),
  };
}

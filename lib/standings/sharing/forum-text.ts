import { formatNumber } from "@/lib/core/format";
import type { Standings } from "@/lib/standings/standings";

const ZERO_WIDTH_SPACE = "\u200B";
/** Forums refuse very long posts, so a large league's text has the top of each board. */
const MAX_TEAMS = 50;
const MAX_CATEGORIES = 20;
/** Shared among the categories. */
const MAX_PARTICIPANTS = 150;

/** For Markdown and Discord: no emphasis, link, heading, HTML or mention survives. */
export function escapeMarkdown(text: string): string {
  return text
    .replace(/[\\`*_~|[\]()<>#&!:-]/g, "\\$&")
    .replaceAll("@", `@${ZERO_WIDTH_SPACE}`)
    .replace(/\s+/g, " ");
}

/** BBCode has no escape that all forums share, but none reads a tag that starts with this space. */
function escapeBbcode(text: string): string {
  return text.replace(/[[@]/g, `$&${ZERO_WIDTH_SPACE}`);
}

export interface Board {
  /** Says so if rows are left out. */
  title: string;
  headings: string[];
  rows: string[][];
}

export function titled(name: string, total: number, limit: number): string {
  return total > limit ? `${name} (top ${limit} of ${formatNumber(total)})` : name;
}

function boardsOf({ teams, categories }: Standings): Board[] {
  const headings = ["Multiplied points", "Points", "WUs"];
  const figures = ({ score }: Pick<Standings["teams"][number], "score">): string[] =>
    [score.multiplied, score.points, score.units].map(formatNumber);
  const played = categories.filter(({ members }) => members.length > 0).slice(0, MAX_CATEGORIES);
  const everyone = played.reduce((sum, { members }) => sum + members.length, 0);
  const perCategory =
    everyone > MAX_PARTICIPANTS ? Math.floor(MAX_PARTICIPANTS / played.length) : everyone;
  return [
    {
      title: titled("Teams", teams.length, MAX_TEAMS),
      headings: ["Rank", "Team", ...headings],
      rows: teams
        .slice(0, MAX_TEAMS)
        .map((team) => [String(team.rank), team.name, ...figures(team)]),
    },
    ...played.map(({ name, members }) => ({
      title: titled(name, members.length, perCategory),
      headings: ["Rank", "Participant", "Team", ...headings],
      rows: members
        .slice(0, perCategory)
        .map((member) => [
          String(member.rank),
          member.displayName,
          member.team.name,
          ...figures(member),
        ]),
    })),
  ].filter((board) => board.rows.length > 0);
}

/** Whether the forum text leaves anyone out. */
export function isAbridged(standings: Standings): boolean {
  const { teams, categories } = standings;
  const all = categories.reduce((sum, { members }) => sum + members.length, teams.length);
  return boardsOf(standings).reduce((sum, { rows }) => sum + rows.length, 0) < all;
}

/** With `url`, a link to the whole standings follows. */
export function boardsAsMarkdown(title: string, boards: Board[], url?: string): string {
  const row = (cells: string[]): string => `| ${cells.map(escapeMarkdown).join(" | ")} |`;
  const tables = boards.map(({ title, headings, rows }) =>
    [
      `### ${escapeMarkdown(title)}`,
      "",
      row(headings),
      `|${" --- |".repeat(headings.length)}`,
      ...rows.map(row),
    ].join("\n"),
  );
  return [
    `## ${escapeMarkdown(title)}`,
    ...tables,
    ...(url ? [`[Full standings](${url})`] : []),
  ].join("\n\n");
}

export function boardsAsBbcode(title: string, boards: Board[], url?: string): string {
  const row = (tag: string, cells: string[]): string =>
    `[tr]${cells.map((cell) => `[${tag}]${escapeBbcode(cell)}[/${tag}]`).join("")}[/tr]`;
  const tables = boards.map(({ title, headings, rows }) =>
    [
      `[b]${escapeBbcode(title)}[/b]`,
      "[table]",
      row("th", headings),
      ...rows.map((cells) => row("td", cells)),
      "[/table]",
    ].join("\n"),
  );
  return [
    `[b]${escapeBbcode(title)}[/b]`,
    ...tables,
    ...(url ? [`[url=${url}]Full standings[/url]`] : []),
  ].join("\n\n");
}

/** `url` is that of the whole standings, for when some are left out. */
export function standingsAsMarkdown(title: string, standings: Standings, url?: string): string {
  return boardsAsMarkdown(title, boardsOf(standings), isAbridged(standings) ? url : undefined);
}

export function standingsAsBbcode(title: string, standings: Standings, url?: string): string {
  return boardsAsBbcode(title, boardsOf(standings), isAbridged(standings) ? url : undefined);
}

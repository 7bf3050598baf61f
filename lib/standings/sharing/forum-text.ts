import { formatNumber } from "@/lib/core/format";
import type { Standings } from "@/lib/standings/standings";

const ZERO_WIDTH_SPACE = "\u200B";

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

interface Board {
  title: string;
  headings: string[];
  rows: string[][];
}

function boardsOf({ teams, categories }: Standings): Board[] {
  const headings = ["Multiplied points", "Points", "WUs"];
  const figures = ({ score }: Pick<Standings["teams"][number], "score">): string[] =>
    [score.multiplied, score.points, score.units].map(formatNumber);
  return [
    {
      title: "Teams",
      headings: ["Rank", "Team", ...headings],
      rows: teams.map((team) => [String(team.rank), team.name, ...figures(team)]),
    },
    ...categories.map(({ name, members }) => ({
      title: name,
      headings: ["Rank", "Participant", "Team", ...headings],
      rows: members.map((member) => [
        String(member.rank),
        member.displayName,
        member.team.name,
        ...figures(member),
      ]),
    })),
  ].filter((board) => board.rows.length > 0);
}

export function standingsAsMarkdown(title: string, standings: Standings): string {
  const row = (cells: string[]): string => `| ${cells.map(escapeMarkdown).join(" | ")} |`;
  const tables = boardsOf(standings).map(({ title, headings, rows }) =>
    [
      `### ${escapeMarkdown(title)}`,
      "",
      row(headings),
      `|${" --- |".repeat(headings.length)}`,
      ...rows.map(row),
    ].join("\n"),
  );
  return [`## ${escapeMarkdown(title)}`, ...tables].join("\n\n");
}

export function standingsAsBbcode(title: string, standings: Standings): string {
  const row = (tag: string, cells: string[]): string =>
    `[tr]${cells.map((cell) => `[${tag}]${escapeBbcode(cell)}[/${tag}]`).join("")}[/tr]`;
  const tables = boardsOf(standings).map(({ title, headings, rows }) =>
    [
      `[b]${escapeBbcode(title)}[/b]`,
      "[table]",
      row("th", headings),
      ...rows.map((cells) => row("td", cells)),
      "[/table]",
    ].join("\n"),
  );
  return [`[b]${escapeBbcode(title)}[/b]`, ...tables].join("\n\n");
}

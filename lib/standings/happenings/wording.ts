import { formatNumber, formatSigned, ordinal } from "@/lib/core/format";
import { monthName, resultPath } from "@/lib/scoring/calendar";
import type { Happening } from "./list";

/** A name or a month in a sentence, with its page. */
export interface Mention {
  text: string;
  path: string;
}

export type Sentence = (string | Mention)[];

function mention(kind: string, who: { id: number; name: string } | null): Mention | undefined {
  return who ? { text: who.name, path: `/${kind}s/${who.id}` } : undefined;
}

function roundNumber(figure: number): string {
  const [size, word] =
    figure >= 1e12 ? [1e12, "trillion"] : figure >= 1e9 ? [1e9, "billion"] : [1e6, "million"];
  return `${formatNumber(figure / size)} ${word}`;
}

/** The one wording, for pages, the Atom feed, the API and Discord. */
export function sentenceOf(item: Happening): Sentence {
  const team = mention("team", item.team) ?? "A team";
  const otherTeam = mention("team", item.otherTeam) ?? "another team";
  const who = mention("participant", item.participant) ?? team;
  const rival = mention("participant", item.otherParticipant) ?? otherTeam;
  const figure = item.figure ?? 0;
  const where = item.category ? ` in ${item.category.name}` : "";
  const month = monthName(item.month);
  switch (item.kind) {
    case "lead":
      return [who, ` takes the lead${where} from `, rival, "."];
    case "overtake":
      return [who, " passes ", rival, ` and is ${ordinal(figure)}${where}.`];
    case "best":
      return [who, ` has a new best day: ${formatNumber(figure)} raw points.`];
    case "milestone":
      return [who, ` reaches ${roundNumber(figure)} raw points in the league.`];
    case "streak":
      return [who, ` has scored on ${formatNumber(figure)} days in a row.`];
    case "join":
      return [who, " joins ", team, "."];
    case "move":
      return [who, " moves from ", otherTeam, " to ", team, "."];
    case "intake":
      return [`${formatNumber(figure)} people join the league.`];
    case "correction":
      return [
        who,
        ` gets a correction of ${formatSigned(figure)} multiplied points for ${month}`,
        item.note ? `: “${item.note}”` : " after the organiser’s review.",
      ];
    case "reset":
      return [`The standings of ${month} start again from zero.`];
    case "result":
      return [
        who,
        figure > 1 ? " shares the win of " : " wins ",
        { text: month, path: resultPath(item.month) },
        `${where}.`,
      ];
  }
}

export function plainly(sentence: Sentence): string {
  return sentence.map((part) => (typeof part === "string" ? part : part.text)).join("");
}

export function textOf(item: Happening): string {
  return plainly(sentenceOf(item));
}

/** The page that shows most about it. */
export function pathOf({ kind, month, participant, team }: Happening): string {
  if (kind === "result") return resultPath(month);
  return (mention("participant", participant) ?? mention("team", team))?.path ?? "/";
}

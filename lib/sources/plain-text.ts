import { Parser } from "htmlparser2";
import { truncate } from "@/lib/core/format";

/** The rest is not parsed. An inline picture can fill the first hundreds of kilobytes. */
const MAX_HTML_LENGTH = 1_000_000;
/** The parser's work on each tag grows with the number of open ones. */
const MAX_TAGS = 5000;

const setOf = (names: string): Set<string> => new Set(names.split(" "));
const UNSEEN = setOf("script style title template noscript iframe object svg select textarea");
const BLOCKS = setOf(
  "p div br hr li dt dd tr ul ol table blockquote pre section article figure h1 h2 h3 h4 h5 h6",
);
const CELLS = setOf("td th");

function tidy(line: string): string {
  return line
    .replace(/\s+/g, " ")
    .replace(/[\p{Cc}\p{Cs}\u202A-\u202E\u2066-\u2069]/gu, "")
    .trim();
}

/** What a reader would see of some HTML, with a line for each paragraph. */
export function plainText(html: string, maxLength: number): string {
  const lines: string[] = [];
  let line = "";
  let unseen = 0;
  let tags = 0;
  function atEdge(name: string, step: 1 | -1): void {
    if (UNSEEN.has(name)) unseen += step;
    if (CELLS.has(name)) line += " ";
    if (!BLOCKS.has(name)) return;
    lines.push(line);
    line = "";
  }
  const parser: Parser = new Parser({
    onopentagname(name) {
      if (++tags > MAX_TAGS) parser.pause();
      atEdge(name, 1);
    },
    onclosetag: (name) => atEdge(name, -1),
    ontext(text) {
      if (unseen === 0) line += text;
    },
  });
  parser.end(html.slice(0, MAX_HTML_LENGTH));
  return truncate([...lines, line].map(tidy).filter(Boolean).join("\n"), maxLength);
}

import MarkdownIt, { type StateCore } from "markdown-it";

/** Whole web and mail addresses, and paths on this site. */
const SAFE_LINK = /^(https?:\/\/[^/]|mailto:|\/(?![/\\]|%5c)|#)/i;
/** Such as example.org/forum, which a browser would look for on this site. */
const BARE_HOST = /^([a-z\d-]+\.)+[a-z]{2,}([/?#]|$)/i;
/** Without its scheme, text is a link only with "www." or a path: "rules.md" is a host name too. */
const PLAINLY_A_LINK = /^www\.|[/:@]/i;
const DEEPEST_HEADING = 6;
/** Ordinary text grows far less. A table with thousands of implied cells grows more. */
const MOST_GROWTH = 8;
const SMALL_BYTES = 2000;

// Line breaks count and indenting means nothing, so that plain text reads as it was typed.
const markdown = new MarkdownIt({ html: false, breaks: true, linkify: true }).disable([
  "code",
  "reference",
]);
markdown.linkify.set({ fuzzyLink: true });
const { escapeHtml } = markdown.utils;
// Every link is parsed, so that an unsafe one can leave its words behind.
markdown.validateLink = () => true;

/** The text's own levels, renumbered to follow the page's without a gap. */
function demoteHeadings({ tokens, env }: StateCore): void {
  const above: string[] = [];
  for (const token of tokens) {
    if (token.type === "heading_open") {
      while ((above.at(-1) ?? "") >= token.tag) above.pop();
      above.push(token.tag);
    } else if (token.type !== "heading_close") continue;
    token.tag = `h${Math.min(DEEPEST_HEADING, Number(env.under) + above.length)}`;
  }
}

function tameLinks({ tokens }: StateCore): void {
  for (const block of tokens) {
    let isDropped = false;
    const children = block.children ?? [];
    for (const [index, token] of children.entries()) {
      if (token.type === "link_open") {
        const typed = token.markup === "linkify" ? children[index + 1]?.content : undefined;
        let href = String(token.attrGet("href")).replace(BARE_HOST, "https://$&");
        if (typed && !/^http:/i.test(typed)) href = href.replace(/^http:/, "https:");
        isDropped = !SAFE_LINK.test(href) || (typed !== undefined && !PLAINLY_A_LINK.test(typed));
        token.attrSet("href", href);
        token.attrSet("rel", "nofollow noopener");
      }
      if (token.type === "link_open" || token.type === "link_close") token.hidden = isDropped;
    }
  }
}

markdown.core.ruler.push("demote_headings", demoteHeadings);
markdown.core.ruler.push("tame_links", tameLinks);

Object.assign(markdown.renderer.rules, {
  // A picture from elsewhere would tell its host who reads the page.
  image: (tokens, index) => escapeHtml(tokens[index]?.content ?? ""),
  table_open: () => '<div role="group" aria-label="Table" tabindex="0"><table>',
  table_close: () => "</table></div>",
} satisfies typeof markdown.renderer.rules);

/** Safe HTML, of bounded size, for a place below a heading of level `under`. */
export function renderMarkdown(text: string, under: number): string {
  const html = markdown.render(text, { under });
  return html.length <= SMALL_BYTES + MOST_GROWTH * text.length
    ? html
    : `<p>${escapeHtml(text).replaceAll("\n", "<br>")}</p>`;
}

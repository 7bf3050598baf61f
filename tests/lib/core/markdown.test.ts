import { expect, test } from "vitest";
import { renderMarkdown } from "@/lib/core/markdown";

const html = (text) => renderMarkdown(text, 2).replaceAll("\n", "");
const link = (href, words) => `<a href="${href}" rel="nofollow noopener">${words}</a>`;

test.each([
  ["Be kind.\nNo cheating.\n\nHave fun", "<p>Be kind.<br>No cheating.</p><p>Have fun</p>"],
  ["Prizes:\n\n    a mug\n\n[1]: ask", "<p>Prizes:</p><p>a mug</p><p>[1]: ask</p>"],
  ["#1 wins, as my_long_name did", "<p>#1 wins, as my_long_name did</p>"],
  ["**Hot** <b onclick=x>", "<p><strong>Hot</strong> &lt;b onclick=x&gt;</p>"],
  ["<script>x</script>", "<p>&lt;script&gt;x&lt;/script&gt;</p>"],
  ["![A <mug>](https://example.org/mug.png)", "<p>A &lt;mug&gt;</p>"],
  ["[Join](/join)", `<p>${link("/join", "Join")}</p>`],
  ["https://example.org/", `<p>${link("https://example.org/", "https://example.org/")}</p>`],
  ["[Ask](mailto:a@example.org)", `<p>${link("mailto:a@example.org", "Ask")}</p>`],
  ["[Forum](forum.example.org/t/1)", `<p>${link("https://forum.example.org/t/1", "Forum")}</p>`],
  ["www.example.org", `<p>${link("https://www.example.org", "www.example.org")}</p>`],
  ["example.org/t", `<p>${link("https://example.org/t", "example.org/t")}</p>`],
  ["http://example.org", `<p>${link("http://example.org", "http://example.org")}</p>`],
  ["Read rules.md first", "<p>Read rules.md first</p>"],
  ["### A\n##### B\n# C\n## D", "<h3>A</h3><h4>B</h4><h3>C</h3><h4>D</h4>"],
])("%j", (text, expected) => {
  expect(html(text)).toBe(expected);
});

test.each([
  "javascript:alert(1)",
  "JaVa&#83;cript:alert(1)",
  "data:image/png;base64,AAAA",
  "file:///etc",
  "//example.org",
  "/\\example.org",
])("a link to %s leaves only its words", (target) => {
  expect(html(`See [this](${target}) now`)).toBe("<p>See this now</p>");
});

test("a text that would unfold into a huge page is shown as typed", () => {
  const table = `${"|a".repeat(60)}\n${"|-".repeat(60)}\n${"x\n".repeat(60)}`;
  expect(html(table).length).toBeLessThan(4 * table.length);
  expect(html("|Place|Prize|\n|-|-|\n|1st|Mug|")).toContain("<td>Mug</td>");
});

import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { drawable } from "@/components/sharing/images";
import { clientConfig } from "@/lib/rigs/client-config";
import { badgeSvg } from "@/lib/standings/sharing/card";
import { teamsCsv } from "@/lib/standings/sharing/csv";
import { standingsAsBbcode, standingsAsMarkdown } from "@/lib/standings/sharing/forum-text";
import { rankSheet } from "@/lib/standings/standings";

const standingsOf = (...names) =>
  rankSheet({ teams: names.map((name, id) => ({ id, name })), categories: [], members: [] });

test("no name becomes a formula in a CSV", () => {
  const names = ["=1+1", "+A1", "-A1", "@SUM(A1)", 'a,"b";=c'];
  const rows = parse(teamsCsv("2031-03", standingsOf(...names)), { columns: true });
  expect(rows.map((row) => row.team)).toEqual(["'=1+1", "'+A1", "'-A1", "'@SUM(A1)", 'a,"b";=c']);
});

test("names stay text in Markdown, BBCode, SVG and XML", () => {
  const name = "[url=x]a|b[/url] <i>@everyone</i> **!**";
  expect(standingsAsMarkdown("T", standingsOf(name))).toContain(
    "\\[url=x\\]a\\|b\\[/url\\] \\<i\\>@\u200Beveryone",
  );
  expect(standingsAsBbcode("T", standingsOf(name))).not.toMatch(/\[\/?url/);
  expect(
    badgeSvg({ heading: name, name: '"><script>', rank: "1st", score: "0", detail: name }),
  ).not.toMatch(/<script|<i>/);
  expect(
    clientConfig({ version: "v7", foldingName: 'a"/>&', team: 5, passkey: "k", device: "GPU" }),
  ).toMatch(/<user v="a&#34;\/&#62;&#38;"\/>[^]*<slot id="0" type="GPU"\/>/);
});

test("images draw only what their own font has", () => {
  expect(drawable("Zoë 🚀 Ĕ 折")).toBe("Zoë  E ?");
});

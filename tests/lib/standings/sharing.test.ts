import { parse } from "csv-parse/sync";
import { ImageResponse } from "next/og";
import { createElement } from "react";
import { renderToStaticMarkup } from "react-dom/server";
import { expect, onTestFinished, test, vi } from "vitest";
import { badgeSvg } from "@/components/sharing/badge-svg";
import { BoardPreview } from "@/components/sharing/board-preview";
import { Words } from "@/components/sharing/image-parts";
import { BadgeImage, CardPreview } from "@/components/sharing/images";
import { drawable, fit, legibleName } from "@/components/sharing/lettering";
import { chunk } from "@/lib/core/collections";
import { lookOf } from "@/lib/core/team-look";
import { clientConfig } from "@/lib/rigs/client-config";
import { offerOf } from "@/lib/standings/history/compare";
import { teamsCsv } from "@/lib/standings/sharing/csv";
import { standingsAsBbcode, standingsAsMarkdown } from "@/lib/standings/sharing/forum-text";
import { rankSheet } from "@/lib/standings/standings";

const standingsOf = (...names) =>
  rankSheet({ teams: names.map((name, id) => ({ id, name })), categories: [], members: [] });

const ACCENT = "#ffcc00";
const cardOf = (name, team = {}) => ({
  site: name,
  month: "March 2031",
  state: "running",
  kind: "participant",
  id: 7,
  name,
  look: lookOf({ id: 1, name, ...team }),
  team: { id: 1, name },
  detail: name,
  place: { rank: 2, outOf: 9, margin: -5, score: { multiplied: 1000, points: 500, units: 3 } },
});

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
  expect(badgeSvg(cardOf('"><script><i>'), ACCENT)).not.toMatch(/<script|<i>/);
  expect(
    clientConfig({ version: "v7", foldingName: 'a"/>&', team: 5, passkey: "k", device: "GPU" }),
  ).toMatch(/<user v="a&#34;\/&#62;&#38;"\/>[^]*<slot id="0" type="GPU"\/>/);
});

test("a preview with no margin to show has WUs instead, unless its score is credit", () => {
  const card = cardOf("Ann");
  const level = { ...card, place: { ...card.place, rank: 1, margin: 0 } };
  const drawn = (card) =>
    renderToStaticMarkup(createElement(CardPreview, { card, accent: ACCENT }));
  expect(drawn(level)).toContain(">WUS<");
  expect(drawn({ ...level, unit: "credit" })).not.toMatch(/>WUS<|>POINTS</);
});

test("a badge has its team's colour and emblem, and the accent", () => {
  const lettered = badgeSvg(cardOf("Zinc Fingers", { colour: "red" }), ACCENT);
  for (const part of ['fill="#dc2626"', ">ZF<", `fill="${ACCENT}">2nd of 9<`, ">1,000 pts<"])
    expect(lettered).toContain(part);
  const pictured = badgeSvg(cardOf("Zinc Fingers", { emblem: "anchor" }), ACCENT);
  expect(pictured).toContain("<circle");
  expect(pictured).not.toContain(">ZF<");
});

test("a name that the font lacks has a stand-in, and a long one shrinks before it is cut", () => {
  expect(drawable("Zoë 🚀 Ĕ 折")).toBe("Zoë E ?");
  expect(
    ["Щуки", "🚀 Crew", "折りたたみ A", "🧬", ":-)"].map((name) =>
      legibleName({ kind: "team", id: 4, name }),
    ),
  ).toEqual(["Щуки", "Crew", "Team #4", "Team #4", ":-)"]);
  expect(fit("折".repeat(10), 150, 20, 10)).toEqual({ text: "折".repeat(10), size: 15 });
  expect(fit("👩‍🔬".repeat(30), 100, 20, 10).text).toMatch(/^(👩‍🔬)+…$/u);
});

test("drawing asks no host for a font or an emoji, whatever the name", async () => {
  const asked = [];
  const realFetch = fetch;
  vi.stubGlobal("fetch", async (url, init) => {
    if (String(url).startsWith("data:")) return realFetch(url, init);
    asked.push(String(url));
    return new Response(null, { status: 404 });
  });
  onTestFinished(() => vi.unstubAllGlobals());
  const everyCharacter = Array.from({ length: 0x3000 }, (_, code) => String.fromCodePoint(code));
  const lines = chunk([...new Set(everyCharacter.map((each) => drawable(each)))], 50).map((part) =>
    createElement(Words, { key: part[0], text: part.join(""), size: 4 }),
  );
  const card = cardOf("Қазақ Әлем 折 🚀 ǅ مرحبا");
  const board = { ...card, teamCount: 3, leaders: [{ ...card, rank: 1, points: 5 }] };
  for (const image of [
    createElement("div", { style: { display: "flex" } }, lines),
    createElement(BadgeImage, { card, accent: ACCENT }),
    createElement(CardPreview, { card, accent: ACCENT }),
    createElement(BoardPreview, { board, accent: ACCENT }),
  ]) {
    const bytes = await new ImageResponse(image, { width: 420, height: 72 }).arrayBuffer();
    expect(Buffer.from(bytes).toString("latin1", 1, 4)).toBe("PNG");
  }
  expect(asked).toEqual([]);
});

function leagueOf(teamCount) {
  const teams = Array.from({ length: teamCount }, (_, id) => ({ id, name: `Team ${id}` }));
  const categories = ["A", "B", "C"].map((key) => ({ key, name: key }));
  const members = teams.flatMap(({ id }) =>
    categories.map(({ key }) => ({
      teamId: id,
      categoryKey: key,
      displayName: `${key}${id}`,
      foldingName: "folder",
      balance: { points: 5000 - id, multiplied: 5000 - id, units: 1 },
    })),
  );
  return rankSheet({ teams, categories, members });
}

test.each([standingsAsBbcode, standingsAsMarkdown])(
  "forum text has all of a usual league, and the top of a huge one with a link",
  (asText) => {
    const url = "https://example.org/results/2031/03";
    expect(asText("T", leagueOf(50), url)).toContain("C49");
    expect(asText("T", leagueOf(50), url)).not.toContain(url);
    const huge = asText("T", leagueOf(1000), url);
    expect(huge.length).toBeLessThan(25_000);
    for (const part of ["top 50 of 1,000", "C0", url]) expect(huge).toContain(part);
  },
);

test("the comparison offers the chosen and the best few, and anyone by name", () => {
  const contenders = Array.from({ length: 3000 }, (_, id) => ({
    kind: "participant",
    id,
    name: id === 2999 ? "Al" : `Alan ${id}`,
    team: { id: 1, name: id === 2000 ? "Owls" : "Red" },
  }));
  const offer = (search) =>
    offerOf({ contenders, chosen: [contenders[900]] }, "participant", search);
  const ids = (search) => offer(search).choices.map(({ id }) => id);
  expect(ids().slice(0, 3)).toEqual([900, 0, 1]);
  expect(ids().length).toBeLessThan(25);
  expect(offer().leftOut + ids().length).toBe(3000);
  expect(ids("owls")).toEqual([900, 2000]);
  expect(ids("al").slice(0, 2)).toEqual([900, 2999]);
});

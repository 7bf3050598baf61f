import { count, formatMultiplier, formatNumber, ordinal, truncate } from "@/lib/core/format";
import { escapeXml } from "@/lib/core/xml";
import type { App } from "@/lib/platform/app";
import { loadSettings } from "@/lib/platform/settings/site";
import { monthName, type Month } from "@/lib/scoring/calendar";
import type { Subject } from "@/lib/standings/history/gains";
import { sheetOfRecord } from "@/lib/standings/results/results";
import { rankSheet } from "@/lib/standings/standings";
import { loadStatus } from "@/lib/standings/status";

/** What a badge or link preview says. */
export interface Card {
  heading: string;
  name: string;
  rank: string;
  score: string;
  detail: string;
}

export const BADGE_SIZE = { width: 420, height: 72 };
export const CARD_COLOURS = {
  background: "#101828",
  accent: "#5eead4",
  text: "#f8fafc",
  muted: "#b6c2d4",
};

export async function cardHeading(app: App, month: Month): Promise<string> {
  const { title } = await loadSettings(app);
  return `${app.config.DEMO_MODE ? "Simulated demo" : truncate(title, 32)} · ${monthName(month)}`;
}

export async function loadCard(app: App, { kind, id }: Subject, name: string): Promise<Card> {
  const month = (await loadStatus(app)).featured.month;
  const { teams, categories } = rankSheet(await sheetOfRecord(app.db, month));
  const card = {
    heading: await cardHeading(app, month),
    name,
    rank: "–",
    score: "Not competing",
    detail: "",
  };

  const team = teams.find((candidate) => kind === "team" && candidate.id === id);
  if (team) {
    const detail = `${ordinal(team.rank)} of ${count(teams.length, "team")} · ${count(team.score.units, "WU")}`;
    return {
      ...card,
      rank: ordinal(team.rank),
      score: `${formatNumber(team.score.multiplied)} points`,
      detail,
    };
  }
  for (const category of kind === "participant" ? categories : []) {
    const member = category.members.find((candidate) => candidate.participantId === id);
    if (!member) continue;
    const detail = `${truncate(category.name, 14)} · ${truncate(member.hardware.displayName, 22)} ${formatMultiplier(member.hardware.multiplier)}`;
    return {
      ...card,
      rank: ordinal(member.rank),
      score: `${formatNumber(member.score.multiplied)} points`,
      detail,
    };
  }
  return card;
}

export function badgeSvg(card: Card): string {
  const { width, height } = BADGE_SIZE;
  const { background, accent, text, muted } = CARD_COLOURS;
  const label = escapeXml(`${card.name}: ${card.rank}, ${card.score}. ${card.heading}`);
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img" aria-label="${label}" font-family="system-ui, Segoe UI, Helvetica, Arial, sans-serif">
<title>${label}</title>
<rect width="${width}" height="${height}" rx="10" fill="${background}"/>
<text x="38" y="44" text-anchor="middle" font-size="22" font-weight="700" fill="${accent}">${escapeXml(card.rank)}</text>
<text x="76" y="19" font-size="11" fill="${muted}">${escapeXml(card.heading)}</text>
<svg x="76" width="166" height="${height}"><text y="41" font-size="17" font-weight="700" fill="${text}">${escapeXml(truncate(card.name, 18))}</text></svg>
<text x="${width - 12}" y="41" text-anchor="end" font-size="14" font-weight="600" fill="${accent}">${escapeXml(card.score)}</text>
<text x="76" y="60" font-size="11" fill="${muted}">${escapeXml(card.detail)}</text>
</svg>`;
}

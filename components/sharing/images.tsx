import type { ReactElement } from "react";
import { truncate } from "@/lib/core/format";
import { CARD_COLOURS, type Card } from "@/lib/standings/sharing/card";

export const PREVIEW_SIZE = { width: 1200, height: 630 };

const { background, accent, text, muted } = CARD_COLOURS;
const ONE_LINE = { whiteSpace: "nowrap", overflow: "hidden", textOverflow: "ellipsis" } as const;

/** What the renderer's one font has. For anything else it would fetch fonts from the internet. */
const IN_FONT =
  /[\x20-\x7e\xa1-\xac\xae-\u0113\u0116-\u012b\u012e-\u0137\u0139-\u013e\u0141-\u0148\u0150-\u017e\u0400-\u045f\u1ea0-\u1ef9–—‘’“”…]/u;

export function drawable(words: string, maxLength = 60): string {
  const letters = [...words.normalize("NFC")].map(
    (letter) =>
      [letter, letter.normalize("NFKD")[0] ?? ""].find((form) => IN_FONT.test(form)) ??
      (/[\p{L}\p{N}]/u.test(letter) ? "?" : ""),
  );
  return truncate(letters.join("").trim(), maxLength) || "?";
}

export function BadgeImage({ card }: { card: Card }): ReactElement {
  return (
    <div
      style={{
        display: "flex",
        alignItems: "center",
        width: "100%",
        height: "100%",
        background,
        color: muted,
        borderRadius: 10,
        paddingRight: 12,
        fontSize: 11,
      }}
    >
      <div
        style={{
          display: "flex",
          justifyContent: "center",
          width: 76,
          fontSize: 24,
          color: accent,
        }}
      >
        {card.rank}
      </div>
      <div style={{ display: "flex", flexDirection: "column", width: 332 }}>
        <div style={ONE_LINE}>{drawable(card.heading)}</div>
        <div style={{ display: "flex", alignItems: "center", justifyContent: "space-between" }}>
          <div style={{ ...ONE_LINE, maxWidth: 180, fontSize: 18, color: text }}>
            {drawable(card.name)}
          </div>
          <div style={{ fontSize: 14, color: accent }}>{card.score}</div>
        </div>
        <div style={ONE_LINE}>{card.detail && drawable(card.detail)}</div>
      </div>
    </div>
  );
}

export interface PreviewLine {
  lead: string;
  name: string;
  figure: string;
}

export function PreviewImage({
  heading,
  title,
  lines,
}: {
  heading: string;
  title: string;
  lines: PreviewLine[];
}): ReactElement {
  return (
    <div
      style={{
        display: "flex",
        flexDirection: "column",
        justifyContent: "center",
        width: "100%",
        height: "100%",
        padding: "0 80px",
        background,
        color: text,
        borderLeft: `20px solid ${accent}`,
      }}
    >
      <div style={{ ...ONE_LINE, fontSize: 34, color: muted }}>{drawable(heading)}</div>
      <div style={{ ...ONE_LINE, fontSize: 80, marginBottom: 24 }}>{drawable(title)}</div>
      {lines.map(({ lead, name, figure }, index) => (
        <div key={index} style={{ display: "flex", gap: 16, fontSize: 40, padding: "10px 0" }}>
          <div style={{ color: accent, width: 84 }}>{lead}</div>
          <div style={{ ...ONE_LINE, flex: 1 }}>{drawable(name)}</div>
          <div style={{ color: accent }}>{figure}</div>
        </div>
      ))}
    </div>
  );
}

import { EMBLEM_PICTURES } from "@/components/teams/emblem-pictures";
import type { TeamLook } from "@/lib/core/team-look";
import { escapeXml } from "@/lib/core/xml";
import { BADGE_SIZE, describeCard, type Card } from "@/lib/standings/sharing/card";
import { BADGE, badgeLines, type BadgeLine } from "./badge-layout";
import { emblemShape } from "./emblem-shape";
import { PALETTE } from "./palette";

type Attributes = Record<string, string | number | undefined>;

function tag(name: string, attributes: Attributes, ...children: string[]): string {
  const given = Object.entries(attributes).flatMap(([key, value]) =>
    value === undefined ? [] : ` ${key}="${escapeXml(value)}"`,
  );
  return `<${name}${given.join("")}>${children.join("")}</${name}>`;
}

function emblem({ colour, emblem, letters }: TeamLook): string {
  const { x, y, size } = BADGE.emblem;
  const { radius, picture, fontSize } = emblemShape(size, letters);
  const inset = (size - picture) / 2;
  const sign = emblem
    ? tag(
        "svg",
        {
          x: x + inset,
          y: y + inset,
          width: picture,
          height: picture,
          viewBox: "0 0 24 24",
          fill: "none",
          stroke: "#fff",
          "stroke-width": 2,
          "stroke-linecap": "round",
          "stroke-linejoin": "round",
        },
        ...EMBLEM_PICTURES[emblem].map(([name, attributes]) => tag(name, attributes)),
      )
    : tag(
        "text",
        {
          x: x + size / 2,
          y: y + size / 2,
          dy: "0.36em",
          "text-anchor": "middle",
          "font-size": fontSize,
          "font-weight": 800,
          fill: "#fff",
        },
        escapeXml(letters),
      );
  return tag("rect", { x, y, width: size, height: size, rx: radius, fill: colour }) + sign;
}

/** In a viewport of its own, which cuts it off if the reader's font is wider than we reckoned. */
function line({ text, size, x, width, centred, baseline, colour, bold }: BadgeLine): string {
  const style = { "font-size": size, "font-weight": bold ? 700 : undefined, fill: colour };
  const place = centred ? { x: width / 2, "text-anchor": "middle" } : {};
  return tag(
    "svg",
    { x, width, height: BADGE_SIZE.height },
    tag("text", { ...place, y: baseline, ...style }, escapeXml(text)),
  );
}

export function badgeSvg(card: Card, accent: string): string {
  const { width, height } = BADGE_SIZE;
  const { colour } = card.look;
  const label = describeCard(card);
  return tag(
    "svg",
    {
      xmlns: "http://www.w3.org/2000/svg",
      ...BADGE_SIZE,
      viewBox: `0 0 ${width} ${height}`,
      role: "img",
      "aria-label": label,
      "font-family": "Helvetica, Arial, Liberation Sans, Roboto, sans-serif",
    },
    tag("title", {}, escapeXml(label)),
    tag("clipPath", { id: "edge" }, tag("rect", { ...BADGE_SIZE, rx: BADGE.radius })),
    tag(
      "linearGradient",
      { id: "wash" },
      tag("stop", { "stop-color": colour, "stop-opacity": 0.35 }),
      tag("stop", { offset: 1, "stop-color": colour, "stop-opacity": 0 }),
    ),
    tag(
      "g",
      { "clip-path": "url(#edge)" },
      tag("rect", { ...BADGE_SIZE, fill: PALETTE.background }),
      tag("rect", { width: BADGE.panelX, height, fill: "url(#wash)" }),
      tag("rect", { width: BADGE.stripe, height, fill: colour }),
      tag("rect", { x: BADGE.panelX, width, height, fill: PALETTE.panel }),
    ),
    emblem(card.look),
    ...badgeLines(card, accent).map(line),
  );
}

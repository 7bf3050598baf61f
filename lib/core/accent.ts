import {
  clampChroma,
  formatHex,
  modeLrgb,
  modeOklch,
  modeRgb,
  useMode as register,
  wcagContrast,
} from "culori/fn";

const toRgb = register(modeRgb);
const toOklch = register(modeOklch);
register(modeLrgb);

export const HEX_COLOUR = /^#[0-9a-f]{6}$/;

export interface Shades {
  /** For text and buttons. */
  accent: string;
  /** For text on a button. */
  onAccent: string;
  /** A tint to stand on. */
  soft: string;
}

export interface Palette {
  light: Shades;
  dark: Shades;
}

/** As in app/globals.css. */
const STANDARD: Palette = {
  light: { accent: "#0b6b63", onAccent: "#ffffff", soft: "#dff5f1" },
  dark: { accent: "#5eead4", onAccent: "#04211d", soft: "#113836" },
};

/** WCAG AA for small text. */
const LEAST_CONTRAST = 4.5;
/** A button under the pointer is this much brighter. */
const HOVER = 1.1;

/** `hardest` is a little closer to the text than any background that the theme has. */
const THEMES = {
  light: { hardest: "#e8e8e8", step: -0.005, soft: 0.96, softChroma: 0.03, onAccent: 1 },
  dark: { hardest: "#383838", step: 0.005, soft: 0.29, softChroma: 0.05, onAccent: 0.18 },
};

function hovered(colour: string): string {
  const { r = 0, g = 0, b = 0 } = toRgb(colour) ?? {};
  return formatHex({ mode: "rgb", r: r * HOVER, g: g * HOVER, b: b * HOVER });
}

/** Keeps the hue, and moves the lightness no further than it must. */
function shadesOf(colour: string, theme: keyof Palette): Shades {
  const { hardest, step, ...tones } = THEMES[theme];
  const { l = 0, c = 0, h } = toOklch(colour) ?? {};
  const tone = (lightness: number, chroma: number): string =>
    formatHex(clampChroma({ mode: "oklch", l: lightness, c: Math.min(c, chroma), h }, "oklch"));
  const soft = tone(tones.soft, tones.softChroma);
  const onAccent = tone(tones.onAccent, theme === "dark" ? tones.softChroma : 0);
  const isLegible = (accent: string): boolean =>
    [hardest, soft, onAccent].every((other) => wcagContrast(accent, other) >= LEAST_CONTRAST) &&
    wcagContrast(hovered(accent), hovered(onAccent)) >= LEAST_CONTRAST;
  let accent = colour;
  for (let lightness = l + step; !isLegible(accent); lightness += step)
    accent = tone(Math.min(1, Math.max(0, lightness)), c);
  return { accent, onAccent, soft };
}

/** A site has one accent, and every page asks for it. */
let last: { colour: string; palette: Palette } | undefined;

/** The league's colour, adapted to be legible. `dark.accent` also suits badges and previews. */
export function accentPalette(colour: string | null): Palette {
  if (colour === null || colour === STANDARD.light.accent) return STANDARD;
  if (last?.colour !== colour)
    last = {
      colour,
      palette: { light: shadesOf(colour, "light"), dark: shadesOf(colour, "dark") },
    };
  return last.palette;
}

/** Overrides the style sheet's accent. It holds only colours that were computed or checked here. */
export function accentCss(colour: string): string {
  if (!HEX_COLOUR.test(colour)) return "";
  const { light, dark } = accentPalette(colour);
  const rule = ({ accent, onAccent, soft }: Shades): string =>
    `html:root{--color-accent:${accent};--color-on-accent:${onAccent};--color-accent-soft:${soft}}`;
  return `${rule(light)}@media (prefers-color-scheme:dark){${rule(dark)}}`;
}

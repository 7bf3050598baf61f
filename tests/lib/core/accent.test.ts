import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { accentCss, accentPalette } from "@/lib/core/accent";

const CSS = readFileSync("app/globals.css", "utf8");
const THEMES = ["light", "dark"];
const themed = (name, theme) =>
  [...CSS.matchAll(new RegExp(`--color-${name}: (#\\w{6})`, "g"))][THEMES.indexOf(theme)][1];
const channels = (hex) => hex.match(/\w\w/g).map((pair) => parseInt(pair, 16) / 255);

/** WCAG 2's formula, apart from the library that the product uses. */
function contrast(first, second, brightness = 1) {
  const [high, low] = [first, second]
    .map((hex) =>
      channels(hex)
        .map((value) => Math.min(1, value * brightness))
        .map((value) => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4))
        .reduce((sum, value, index) => sum + value * [0.2126, 0.7152, 0.0722][index], 0.05),
    )
    .sort((a, b) => b - a);
  return high / low;
}

test("any colour keeps WCAG AA on every background of the style sheet, in light and dark", () => {
  const channel = fc.oneof(fc.constantFrom(0, 128, 255), fc.integer({ min: 0, max: 255 }));
  const colours = fc
    .tuple(channel, channel, channel)
    .map((rgb) => `#${Buffer.from(rgb).toString("hex")}`);
  fc.assert(
    fc.property(colours, fc.constantFrom(...THEMES), (colour, theme) => {
      const { accent, onAccent, soft } = accentPalette(colour)[theme];
      const ratios = [
        ...["page", "card", "sunken", "good-soft", "warn-soft", "bad-soft"].map((name) =>
          contrast(accent, themed(name, theme)),
        ),
        ...[accent, themed("ink", theme), themed("muted", theme)].map((ink) => contrast(ink, soft)),
        contrast(accent, onAccent),
        contrast(accent, onAccent, 1.1),
      ];
      expect(Math.min(...ratios)).toBeGreaterThanOrEqual(4.5);
    }),
    { seed: 14, numRuns: Number(process.env.PROPERTY_RUNS ?? 1000) },
  );
});

test("a legible colour stays as it is, and an illegible one keeps its hue", () => {
  expect(accentPalette("#1d4ed8").light.accent).toBe("#1d4ed8");
  expect(accentPalette("#ffd700").dark.accent).toBe("#ffd700");
  const [red, green, blue] = channels(accentPalette("#ff9999").light.accent);
  expect(red).toBeGreaterThan(1.5 * Math.max(green, blue));
});

test("without a choice the palette is the style sheet's, and only a colour becomes CSS", () => {
  for (const theme of THEMES)
    expect(accentPalette(null)[theme]).toEqual({
      accent: themed("accent", theme),
      onAccent: themed("on-accent", theme),
      soft: themed("accent-soft", theme),
    });
  expect(accentCss("red}body{display:none")).toBe("");
});

import { readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { hardwareMatcher } from "@/lib/core/hardware-match";

const MAKES = { "0x1002": "AMD", "0x10de": "NVIDIA" };
const SHORT_CHOICE = 12;

const rows = readFileSync(path.join(process.env.SAMPLES, "fah-GPUs-2020-04.txt"), "utf8")
  .split("\n")
  .map((line) => line.split(":"))
  .map(([vendor, , , , ...name]) => ({ make: MAKES[vendor], name: name.join(":").trim() }))
  .filter(({ name }) => name);
// As in the catalogue, names that differ only in case or spaces are one card.
const cards = [
  ...new Map(rows.map((row) => [row.name.toLowerCase().replace(/\s+/g, " "), row])).values(),
].map((row) => ({ ...row, displayName: /\[([^\]]+)/.exec(row.name)?.[1] ?? row.name }));

const withoutBrand = (model) => model.replace(/\b(GeForce|Radeon|ATI|AMD|NVIDIA)\b/gi, "").trim();
const WAYS = {
  "as listed": ({ displayName }) => [displayName],
  "lower case": ({ displayName }) => [displayName.toLowerCase()],
  "no spaces": ({ displayName }) => [displayName.replaceAll(" ", "").toUpperCase()],
  "with its maker": ({ displayName, make = "" }) => [`${make} ${displayName}`],
  "trade marks": ({ displayName }) => [
    displayName.replace(/\b(GeForce|Radeon)\b/, "$1®").replace(/\b(GTX|RTX)\b/, "$1(TM)"),
  ],
  "board partner": ({ displayName }) => [`ASUS ROG Strix ${displayName} OC Edition`],
  "makers run together": ({ displayName, make = "" }) =>
    [make, "MSI"].map((maker) => `${maker}${displayName}`.replaceAll(" ", "")),
  "in a phrase": ({ displayName }) => [`my ${displayName}`, `1x ${displayName} by Sapphire`],
  "whole, with its maker": ({ name, make = "" }) => (name.includes("[") ? [`${make} ${name}`] : []),
  "no brand": ({ displayName }) => [
    withoutBrand(displayName),
    withoutBrand(displayName).replaceAll(" ", ""),
  ],
  "number only": ({ displayName }) =>
    /^(?:GeForce|Radeon) (?:GTX|RTX|GT|RX|HD) (\d{3}.*)/.exec(displayName)?.slice(1) ?? [],
  "one of a combined name": ({ displayName }) => {
    const [, family, models] =
      /^(Radeon (?:RX|HD)) (\d{3}[^/]*(?:\/ ?\d{3}[^/]*)+)$/.exec(displayName) ?? [];
    return models?.split("/").map((model) => `${family} ${model.trim()}`) ?? [];
  },
};

const matcher = hardwareMatcher(cards);

test("every description, pasted whole, finds its own card", () => {
  expect(cards.length).toBeGreaterThan(1500);
  expect(cards.filter((card) => matcher.identify(card.name).card !== card)).toEqual([]);
  expect(cards.filter((card) => matcher.search(card.name)[0] !== card)).toEqual([]);
});

test.each(Object.keys(WAYS))("%s: its own card, or a short choice that holds it", (way) => {
  const tries = cards.flatMap((card) => WAYS[way](card).map((typed) => ({ card, typed })));
  const misses = tries.flatMap(({ card, typed }) => {
    // Nothing is left of a description such as "[Radeon]" or "[]".
    if (!/\w/.test(typed) || !/\w/.test(card.displayName)) return [];
    const { card: found, choices } = matcher.identify(typed);
    // A bare "Radeon" names no model, so its choice cannot be short.
    const limit = /\w/.test(withoutBrand(card.displayName)) ? SHORT_CHOICE : Infinity;
    const isRight = found ? found === card : choices.includes(card) && choices.length <= limit;
    return isRight ? [] : `${typed} for ${card.name}: ${found?.name ?? choices.length}`;
  });
  expect(tries.length).toBeGreaterThan(20);
  expect(misses).toEqual([]);
});

import { expect, test } from "vitest";
import { hardwareMatcher } from "@/lib/core/hardware-match";
import { likelyCategory } from "@/lib/scoring/likely-category";

const CARDS = [
  "AD102 [GeForce RTX 4090]",
  "AD103 [GeForce RTX 4070 Ti SUPER]",
  "AD104 [GeForce RTX 4070 Ti]",
  "AD104 [GeForce RTX 4070]",
  "AD106M [GeForce RTX 4070 Max-Q / Mobile]",
  "GA102 [GeForce RTX 3080 Ti]",
  "GA102 [GeForce RTX 3080]",
  "GA102 [GeForce RTX 3080 Lite Hash Rate]",
  "GA104 [GeForce RTX 3060]",
  "GA106 [GeForce RTX 3060]",
  "GA104GL [RTX A4000]",
  "GP106 [GeForce GTX 1060 3GB] 3935",
  "GP106 [GeForce GTX 1060 6GB] 4372",
  "TU116 [GeForce GTX 1660 SUPER]",
  "NV40 [GeForce 6800 XT]",
  "Navi 31 [Radeon RX 7900 XT/7900 XTX/7900 GRE/7900M]",
  "Navi 21 [Radeon RX 6800/6800 XT / 6900 XT]",
  "Navi 22 [Radeon RX 6700 XT]",
  "Vega 10 XL/XT [Radeon RX Vega 56/64]",
  "Fiji XT [Radeon R9 Fury X]",
  "GM200 [GeForce GTX Titan X]",
  "GP102 [TITAN X]",
  "DG2 [Arc A770]",
  "Ryzen 9 5950X",
].map((name) => ({ name, displayName: /\[(.+)\]/.exec(name)?.[1] ?? name }));
const matcher = hardwareMatcher(CARDS);
const names = (cards) => cards.map(({ name }) => name);

test.each([
  ["3080 ti", "RTX 3080 Ti]"],
  ["GeForce RTX 3080Ti", "RTX 3080 Ti]"],
  ["EVGA RTX 3080 Ti FTW3 Ultra 12GB", "RTX 3080 Ti]"],
  ["GeForce RTX 3080", "RTX 3080]"],
  ["3080 LHR", "Lite Hash Rate"],
  ["4070", "RTX 4070]"],
  ["NVIDIA GeForce RTX 4070", "RTX 4070]"],
  ["MSI GeForce RTX™ 4070 Gaming X Trio 12G", "RTX 4070]"],
  ["4070tisuper", "Ti SUPER"],
  ["NVIDIA GeForce RTX 4070 Laptop GPU", "Max-Q / Mobile"],
  ["Nvidia RTX-4090 Founders Edition", "RTX 4090"],
  ["MSIRTX4090OC", "RTX 4090"],
  ["my RTX 4090 by Zotac", "RTX 4090"],
  ["1x GeForce TM RTXTM 4090", "RTX 4090"],
  ["NVIDIA GeForce RTX 4090/PCIe/SSE2", "RTX 4090"],
  ["3080ti12gb", "RTX 3080 Ti]"],
  ["A 4000", "A4000"],
  ["GTX Titan X", "GM200"],
  ["NVIDIA GA106 [GeForce RTX 3060]", "GA106"],
  ["4090 RTX", "RTX 4090"],
  ["RX6800XT", "Navi 21"],
  ["AMD 6800 XT", "Navi 21"],
  ["Sapphire NITRO+ AMD Radeon(TM) RX 6900 XT", "Navi 21"],
  ["Radeon RX 7900 XTX", "Navi 31"],
  ["vega 64", "Vega 56/64"],
  ["fury x", "Fiji"],
  ["1060 6 GB", "1060 6GB"],
  ["rtxa4000", "A4000"],
  ["Intel(R) Arc(TM) A770 Graphics", "A770"],
  ["AMD Ryzen 9 5950x", "5950X"],
  ["ga106  [geforce rtx 3060]", "GA106"],
  ["GA106 GeForce RTX 3060", "GA106"],
])("%s is one card, and leads the search", (typed, part) => {
  expect(matcher.identify(typed).card?.name).toContain(part);
  expect(matcher.search(typed)[0].name).toContain(part);
});

test.each([
  ["GeForce RTX 3060", ["GA104 [", "GA106"]],
  ["3080", ["RTX 3080]", "Lite Hash Rate"]],
  ["GTX 1060", ["3GB", "6GB"]],
  ["6800 XT", ["NV40", "Navi 21"]],
  ["RX 6700", ["6700 XT"]],
  ["GTX 1660", ["1660 SUPER"]],
  ["RTX 4090 D", ["RTX 4090"]],
  ["2x 4090", ["RTX 4090"]],
  ["Titan X", ["GM200", "GP102"]],
  ["Voodoo", []],
  ["", []],
])("%s is asked about, never guessed", (typed, parts) => {
  const { card, choices } = matcher.identify(typed);
  expect(card).toBeUndefined();
  expect(names(choices)).toEqual(parts.map((part) => expect.stringContaining(part)));
});

test("a search follows typing, and keeps the given order among equals", () => {
  expect(names(matcher.search("rtx 40")).slice(0, 5)).toEqual(names(CARDS.slice(0, 5)));
  expect(names(matcher.search("4070 t"))[0]).toContain("4070 Ti");
  expect(matcher.search("amd")).toHaveLength(5);
  expect(matcher.search("navi 2")).toHaveLength(2);
  expect(matcher.search(" ")).toEqual(CARDS);
});

test("the likely category is the narrowest that has room", () => {
  const [any, amd, nvidia] = [
    { make: null, type: null },
    { make: "AMD", type: "GPU" },
    { make: "NVIDIA", type: "GPU" },
  ];
  const likely = (make, type, full = []) =>
    likelyCategory({ make, type }, [any, amd, nvidia], (category) => !full.includes(category));
  expect(likely("NVIDIA", "GPU")).toBe(nvidia);
  expect(likely("NVIDIA", "GPU", [nvidia])).toBe(any);
  expect(likely("NVIDIA", "GPU", [nvidia, any])).toBe(nvidia);
  expect(likely("AMD", "CPU")).toBe(any);
  expect(likelyCategory({ make: "INTEL", type: "GPU" }, [amd], () => true)).toBeUndefined();
});

test("a family may follow the number, unless a card is really named so", () => {
  const names = ["GeForce GT 1030", "GeForce GTX 1030X", "GeForce 8800 GT", "GeForce GT 8800"];
  const { identify } = hardwareMatcher(names.map((name) => ({ name, displayName: name })));
  expect(identify("1030 gt").card.name).toBe("GeForce GT 1030");
  expect(identify("8800 GT").card.name).toBe("GeForce 8800 GT");
});

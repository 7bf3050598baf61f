import { createHash } from "node:crypto";
import type { EmblemName } from "@/lib/core/team-look";
import { HOUR_MS } from "@/lib/core/time";
import type { Month } from "@/lib/scoring/calendar";
import type { Totals } from "@/lib/scoring/totals";
import { larsRow } from "@/lib/sources/fake-upstream";
import type { Credentials } from "@/lib/sources/types";

// Everything here is invented: the names are proteins, and the PPD figures are not measurements.

const GPUS = [
  ["AD102 [GeForce RTX 4090]", "Nvidia", 24_000_000],
  ["AD104 [GeForce RTX 4070]", "Nvidia", 8_400_000],
  ["GA102 [GeForce RTX 3080]", "Nvidia", 6_100_000],
  ["GA106 [GeForce RTX 3060]", "Nvidia", 2_500_000],
  ["TU116 [GeForce GTX 1660]", "Nvidia", 780_000],
  ["GP104 [GeForce GTX 1070]", "Nvidia", 1_050_000],
  ["Navi 31 [Radeon RX 7900 XTX]", "AMD", 6_800_000],
  ["Navi 21 [Radeon RX 6800]", "AMD", 3_300_000],
  ["Navi 23 [Radeon RX 6600]", "AMD", 1_300_000],
  ["Navi 10 [Radeon RX 5700 XT]", "AMD", 1_600_000],
  ["Ellesmere [Radeon RX 580]", "AMD", 430_000],
  ["Vega 10 [Radeon RX Vega 64]", "AMD", 900_000],
  ["DG2 [Arc A770]", "Intel", 1_200_000],
  ["GM204 [GeForce GTX 970]", "Nvidia", 420_000],
  ["GP107 [GeForce GTX 1050 Ti]", "Nvidia", 260_000],
  ["AD103 [GeForce RTX 4080]", "Nvidia", 15_000_000],
  ["Baffin [Radeon RX 560]", "AMD", 140_000],
  ["TU106 [GeForce RTX 2060]", "Nvidia", 1_700_000],
] as const;

export const TEAMS = [
  "Alpha Helices",
  "Beta Sheets",
  "The Chaperones",
  "Disulfide Bridge",
  "Zinc Fingers",
  "Random Coils",
];

/** The last teams keep the letters that they are given. */
export const EMBLEMS: EmblemName[] = ["dna", "leaf", "shield", "lightning"];

const NAMES = [
  "Kinase",
  "Myosin",
  "Tubulin",
  "Ferritin",
  "Keratin",
  "Rhodopsin",
  "Actin",
  "Titin",
  "Insulin",
  "Collagen",
  "Pepsin",
  "Elastin",
  "Albumin",
  "Dynein",
  "Histone",
  "Trypsin",
  "Laminin",
];
const CATEGORIES = ["NVIDIA_GPU", "AMD_GPU", "WILDCARD"];

export interface Folder extends Credentials {
  displayName: string;
  teamName: string;
  categoryKey: string;
  hardwareName: string;
  averagePpd: number;
}

/** The last team has a slot free, so that joining can be tried. */
export const FOLDERS: Folder[] = GPUS.slice(0, NAMES.length).map(
  ([hardwareName, , averagePpd], index) => {
    const displayName = NAMES[index] ?? "";
    return {
      displayName,
      foldingName: `Simulated_${displayName}`,
      passkey: createHash("md5").update(displayName).digest("hex"),
      teamName: TEAMS[index % TEAMS.length] ?? "",
      categoryKey: CATEGORIES[Math.floor(index / TEAMS.length)] ?? "",
      hardwareName,
      averagePpd,
    };
  },
);

/** From 0 to 1, and the same for the same words. */
export function chance(...words: unknown[]): number {
  return createHash("md5").update(words.join()).digest().readUInt32BE() / 2 ** 32;
}

export function larsFeed(month: Month): object[] {
  return GPUS.map(([name, make, ppd]) =>
    larsRow(name, make, Math.round(ppd * (0.96 + 0.08 * chance(name, month))), {
      ppd_samples_overall: Math.round(500 + 40_000 * chance(name)),
    }),
  );
}

/** Lifetime totals as a function of time alone, so that a restarted demo carries on where it was. */
export function simulateFolder(folder: Folder, since: Date): (time: Date) => Totals {
  const unitHours = 1.2 + 2.5 * chance(folder.displayName) + 600_000 / folder.averagePpd;
  const totals = { points: Math.round(folder.averagePpd * 200), units: 900 };
  let clock = since.getTime();
  let pending = 0;
  return (time) => {
    while (clock <= time.getTime()) {
      if (pending > 0)
        Object.assign(totals, { points: totals.points + pending, units: totals.units + 1 });
      const day = Math.floor(clock / (24 * HOUR_MS));
      const hours = unitHours * (0.7 + 0.6 * chance(folder.displayName, clock));
      const form = 0.7 + 0.5 * chance(folder.displayName, Math.floor(day / 6));
      pending =
        chance(folder.displayName, day, "off") < 0.05
          ? 0
          : Math.round((folder.averagePpd * form * hours) / 24);
      clock += Math.round(hours * HOUR_MS);
    }
    return { ...totals };
  };
}

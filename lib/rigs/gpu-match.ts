import type { Make } from "@/lib/scoring/hardware-kinds";

const MAKE_WORDS: [Make, RegExp][] = [
  ["NVIDIA", /nvidia|geforce|quadro|tesla/i],
  ["AMD", /\bamd\b|radeon|firepro|\bgfx\d/i],
  ["INTEL", /intel|\barc\b|\biris\b/i],
];

/** "3080" in "RTX 3080" or "RX580", but not the digits of a chip such as "GA102" or a PPD note. */
function modelNumbers(name: string): string[] {
  const model = /\[(.+)\]/.exec(name)?.[1] ?? name;
  return model.match(/(?<=^|[\s/]|RX|TX|\b[AB])\d{3,4}(?!\d)/gi) ?? [];
}

function nvidiaEdition(name: string): string {
  return `${/\d\s*ti\b/i.test(name)} ${/super/i.test(name)}`;
}

/** Drivers and LARS name cards differently, so doubt counts as a match. */
export function isClearlyAnotherGpu(
  reported: string,
  registered: { name: string; make: Make },
): boolean {
  const make = MAKE_WORDS.find(([, words]) => words.test(reported))?.[0];
  if (make && make !== registered.make) return true;
  const ours = modelNumbers(registered.name);
  const theirs = modelNumbers(reported);
  if (ours.length === 0 || theirs.length === 0) return false;
  // AMD's drivers report families ("RX 7900 Series", "RX 580 2048SP"), so only the generation is sure.
  const series = (number: string): string =>
    registered.make === "AMD" ? `${number[0]}/${number.length}` : number;
  if (!ours.some((number) => theirs.map(series).includes(series(number)))) return true;
  const namesOneCard =
    registered.make === "NVIDIA" && ![reported, registered.name].some((name) => name.includes("/"));
  return namesOneCard && nvidiaEdition(reported) !== nvidiaEdition(registered.name);
}

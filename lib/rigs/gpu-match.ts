import type { Make } from "@/lib/scoring/hardware-kinds";

interface Registered {
  name: string;
  displayName?: string;
  make: Make;
}

const MAKE_WORDS: [Make, RegExp][] = [
  ["NVIDIA", /nvidia|geforce|quadro|tesla/i],
  ["AMD", /\bamd\b|radeon|firepro|\bgfx\d/i],
  ["INTEL", /intel|\barc\b|\biris\b/i],
];

function modelOf(name: string): string {
  return /\[(.+)\]/.exec(name)?.[1] ?? name;
}

/** "3080" in "RTX 3080" or "RX580", but not the digits of a chip such as "GA102" or a PPD note. */
function modelNumbers(name: string): string[] {
  return modelOf(name).match(/(?<=^|[\s/]|RX|TX|\b[AB])\d{3,4}(?!\d)/gi) ?? [];
}

function nvidiaEdition(name: string): string {
  return `${/\d\s*ti\b/i.test(name)} ${/super/i.test(name)}`;
}

/** The word, a mobile chip ("GA104M [") or a mobile model ("GTX 980M", "RX 6800S"). */
const LAPTOP = /laptop|mobile|notebook|max-q|\d[A-Z]{0,2}M \[|\d{3}MX?\b|RX ?\d{4}S\b/i;
/**
 * Names that would say so if the card were a laptop's: those of Folding@home's list, and drivers'
 * from the RTX 30 series on. Before that, Nvidia's drivers gave both kinds one name.
 */
const WOULD_SAY_LAPTOP =
  /\[.+\]|RTX ?([3-9]0[5-9]0|A\d{3,4}|\d{3,4} Ada)|RX ?\d{4}|\bArc\b.*\d{3}/i;

function isOtherBuild(reported: string, registered: Registered): boolean {
  // "RX 6700 XT / 6800M" covers both kinds; "Mobile / Max-Q" does not.
  if (
    [reported, registered.name].some((name) => name.includes("/") && modelNumbers(name).length > 1)
  )
    return false;
  const isLaptopEntry = LAPTOP.test(`${registered.name} ${registered.displayName ?? ""}`);
  if (LAPTOP.test(reported)) return !isLaptopEntry;
  return (
    isLaptopEntry && (WOULD_SAY_LAPTOP.test(reported) || /\d{3}M/.test(modelOf(registered.name)))
  );
}

/** Drivers and LARS name cards differently, so doubt counts as a match. */
export function isClearlyAnotherGpu(reported: string, registered: Registered): boolean {
  const make = MAKE_WORDS.find(([, words]) => words.test(reported))?.[0];
  if (make && make !== registered.make) return true;
  const ours = modelNumbers(registered.name);
  const theirs = modelNumbers(reported);
  if (ours.length === 0 || theirs.length === 0) return false;
  // AMD's drivers report families ("RX 7900 Series", "RX 580 2048SP"), so only the generation is sure.
  const series = (number: string): string =>
    registered.make === "AMD" ? `${number[0]}/${number.length}` : number;
  if (!ours.some((number) => theirs.map(series).includes(series(number)))) return true;
  if (isOtherBuild(reported, registered)) return true;
  const namesOneCard =
    registered.make === "NVIDIA" && ![reported, registered.name].some((name) => name.includes("/"));
  return namesOneCard && nvidiaEdition(reported) !== nvidiaEdition(registered.name);
}

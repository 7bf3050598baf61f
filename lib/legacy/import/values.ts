import { decodeHTMLStrict } from "entities";
import { optionalLink } from "@/lib/core/fields";
import type { Hardware } from "@/lib/league/hardware/queries";
import { MAKES, type Make } from "@/lib/scoring/hardware-kinds";
import { MAX_MULTIPLIER, roundMultiplier } from "@/lib/scoring/multiplier";
import type { Score } from "@/lib/scoring/score";
import { unusable } from "./dump-file";

// folding-stats never migrated its data, so each reader here accepts every form a value has had.

export type Json = Record<string, unknown>;

export function record(value: unknown): Json {
  return typeof value === "object" && value !== null ? (value as Json) : {};
}

export function records(value: unknown): Json[] {
  return Array.isArray(value) ? value.map(record) : [];
}

export function parseJson(text: string | null | undefined, where: string): Json {
  try {
    return record(JSON.parse(text ?? ""));
  } catch {
    throw unusable(`${where} is not valid JSON.`);
  }
}

export function freeText(value: unknown): string {
  return typeof value === "string"
    ? decodeHTMLStrict(value)
        .replace(/[\0\p{Cs}]/gu, "")
        .trim()
    : "";
}

export function link(value: unknown): string | null {
  return optionalLink("Link").safeParse(freeText(value)).data ?? null;
}

/** Zoneless, and meant as UTC. */
export function timestamp(text: string | null | undefined): number {
  const time = Date.parse(`${text?.replace(" ", "T")}Z`);
  if (text && Number.isNaN(time))
    throw unusable("The dump is damaged: one of its timestamps is not a time.");
  return time;
}

export function score(points: unknown, multiplied: unknown, units: unknown): Score {
  return {
    points: Number(points ?? 0),
    multiplied: Number(multiplied ?? 0),
    units: Number(units ?? 0),
  };
}

export function categoryKey(value: unknown): string {
  return freeText(value).toUpperCase().replace(/\W+/g, "_") || "WILDCARD";
}

function multiplier(value: unknown): number {
  return roundMultiplier(Math.min(MAX_MULTIPLIER, Math.max(1, Number(value) || 1)));
}

function guessMake(name: string): Make {
  if (/amd|radeon|ryzen|\brx ?\d|vega|navi/i.test(name)) return "AMD";
  return /intel|\barc\b|xeon/i.test(name) ? "INTEL" : "NVIDIA";
}

/** From the API's form of hardware, which a table row is first renamed to. */
export function readHardware(json: Json): Omit<Hardware, "id"> {
  const name = freeText(json.hardwareName) || freeText(json.displayName) || "Unknown hardware";
  const type = freeText(json.hardwareType).toUpperCase() === "CPU" ? "CPU" : "GPU";
  return {
    name,
    displayName: freeText(json.displayName) || name,
    make:
      MAKES.find((make) => make === freeText(json.hardwareMake).toUpperCase()) ?? guessMake(name),
    type,
    multiplier: multiplier(json.multiplier),
    averagePpd: Math.max(1, Math.round(Number(json.averagePpd) || 1)),
    // There, LARS managed all GPUs.
    source: type === "GPU" ? "lars" : "manual",
    samples: null,
    unlisted: false,
  };
}

/** Null for one that was destroyed or masked. */
export function passkey(value: unknown): string | null {
  return typeof value === "string" && /^[A-Za-z0-9]+$/.test(value.trim()) ? value.trim() : null;
}

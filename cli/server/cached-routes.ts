import type { DataScope } from "@/lib/platform/write";

const LEAGUE: DataScope[] = ["league"];

/** The routes that look the same to everyone, and the data that each shows. */
const CACHED_ROUTES: [RegExp, DataScope[]][] = [
  [/^\/(live|(teams|participants)\/\d+)$/, ["league", "rigs"]],
  [/^\/(|compare|rules|requests|preview\.png)$/, LEAGUE],
  [/^\/(teams|participants|results|hardware|export)(\/|$)/, LEAGUE],
  [/^\/folding\/(stats|results|historic|hardware|teams)(\/|$)/, LEAGUE],
  [/^\/folding\/(users(\/\d+)?|changes)$/, LEAGUE],
  [/^\/api\/v1\/(standings|results|participants)(\/|$)/, LEAGUE],
];

/** Pages that are never cached, but cannot be drawn without the database either. */
export const UNCACHED_PAGES = /^\/(admin|me|join|login|setup)([/?]|$)/;

export function scopesOf(pathname: string): DataScope[] | undefined {
  return CACHED_ROUTES.find(([pattern]) => pattern.test(pathname))?.[1];
}

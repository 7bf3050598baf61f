// The one caching rule. Our server's cache and the headers for a CDN (proxy.ts) both follow it.
import type { DataScope } from "@/lib/platform/write";

/** `data` is for programs, which may not follow a redirect. An `image` is slow to draw. */
type Kind = "page" | "image" | "data";

type Rule = [path: RegExp, kind: Kind, parameters?: string[], scopes?: DataScope[]];

const PERIOD = ["day", "month", "year"];
const EDITION = ["month", "revision"];
const PAGING = ["limit", "offset"];
const WITH_RIGS: DataScope[] = ["league", "rigs"];

/** What looks the same to everyone, and all the parameters that it gets. The first match counts. */
const RULES: Rule[] = [
  [/^\/$/, "page", ["race"]],
  [/^\/(rules|api-docs)$/, "page"],
  [/^\/requests$/, "page", ["page"]],
  // The last two name the host, as a page does.
  [/^\/(announcements|robots\.txt|sitemap\.xml)$/, "page"],
  [/^\/manifest\.webmanifest$/, "data"],
  [/^\/standings$/, "page", [...EDITION, "board", "sort", "page", "race"]],
  [/^\/teams$/, "page", [...EDITION, "page"]],
  [/^\/search$/, "page", ["q"]],
  [/^\/live$/, "page", ["team", "page"], WITH_RIGS],
  [/^\/compare$/, "page", ["team", "participant", "month", "points", "q"]],
  [/^\/results$/, "page", ["year"]],
  [/^\/results\//, "page", ["revision", "race"]],
  [/^\/championship$/, "page", ["year", "category", "page"]],
  [/^\/feed$/, "page", ["team", "participant", "page"]],
  // Like a page, it names its host in links.
  [/^\/feed\.atom$/, "page", ["team", "participant"]],
  [/^\/events$/, "page", ["page"]],
  [/^\/events\/[^/]+$/, "page", ["q", "group", "page"]],
  [/^\/events\/[^/]+\/(about|draw|share|feed\.atom)$/, "page"],
  [/^\/events\/[^/]+\/news$/, "page", ["page"]],
  [/^\/events\/[^/]+\/entrants\/[^/]+$/, "page", ["day"], WITH_RIGS],
  [/^\/events\/.+\.png$/, "image"],
  [/^\/events\/.+\.(csv|txt|svg|json)$/, "data", ["revision"]],
  [/^\/series\/[^/]+$/, "page", ["q", "page"]],
  [/^\/series\/.+\.json$/, "data"],
  [/^\/hardware$/, "page", ["q", "show", "page"]],
  [/^\/hardware\//, "page", ["page", "history"]],
  [/^\/preview\.png$/, "image", ["month"]],
  [/^\/(teams|participants)\/[^/]+\/[^/]+\.png$/, "image"],
  [/^\/(teams|participants)\/[^/]+\/history\.csv$/, "data", PERIOD],
  [/^\/(teams|participants)\/[^/]+\/badge\.svg$/, "data"],
  [/^\/teams\/[^/]+\/race\.json$/, "data", ["month", "race"]],
  [/^\/participants\/[^/]+\/position\.json$/, "data", [], WITH_RIGS],
  [/^\/(teams|participants)(\/|$)/, "page", [...PERIOD, "points", "page"], WITH_RIGS],
  [/^\/export(\/|$)/, "data", ["month"]],
  [/^\/folding\/(hardware|teams)\/fields$/, "data", ["hardwareName", "teamName"]],
  [/^\/folding\/(stats|results|historic|hardware|teams)(\/|$)/, "data"],
  [/^\/folding\/users(\/\d+)?$/, "data"],
  [/^\/folding\/changes$/, "data", ["state", "numberOfMonths"]],
  [/^\/api\/(v1\/)?openapi\.json$/, "data"],
  [/^\/api\/v1\/standings(\/|$)/, "data", ["month", "category", "team", ...PAGING]],
  [/^\/api\/v1\/results(\/|$)/, "data", ["revision", "category", "team", ...PAGING]],
  [/^\/api\/v1\/championship$/, "data", ["year", "category", ...PAGING]],
  [/^\/api\/v1\/(events|series)(\/|$)/, "data", ["search", "group", "revision", ...PAGING]],
  [/^\/api\/v1\/feed$/, "data", ["team", "participant", ...PAGING]],
  [/^\/api\/v1\/participants(\/|$)/, "data", ["search", "month", ...PAGING]],
];

/** With the render and its way to the reader, a change shows within a minute. */
const SHARED_SECONDS = 45;

export const CDN_HEADER = "cdn-cache-control";

/** Browsers ask again each time. Vercel needs the second: Next.js replaces the first there. */
export const SHARED_CACHING = {
  "cache-control": `public, max-age=0, s-maxage=${SHARED_SECONDS}`,
  [CDN_HEADER]: `max-age=${SHARED_SECONDS}`,
};

export interface PublicResponse {
  kind: Kind;
  /** The data that it shows. */
  scopes: DataScope[];
  /** Its path in the usual spelling, with only the parameters that matter. */
  address: string;
  hasIdleParameters: boolean;
  /** Next.js's router asks for the page's data, not for its HTML. */
  isNavigation: boolean;
}

const PLAIN_PATH = /^[\w/-]*$/;

function withoutNeedlessEscapes(pathname: string): string {
  if (!pathname.includes("%")) return pathname;
  return pathname.replace(/%[0-7][0-9a-f]/gi, (escape) => {
    const character = decodeURIComponent(escape);
    return /[\w.~-]/.test(character) ? character : escape;
  });
}

/** What a request for this path and query asks for, if that is public. `rsc` is its header. */
export function publicResponse(
  method: string | undefined,
  target: string,
  rsc?: unknown,
): PublicResponse | undefined {
  if ((method !== "GET" && method !== "HEAD") || !target.startsWith("/")) return undefined;
  // Most requests are for a plain path, and parsing one would take a tenth of a cached reply's time.
  const url = PLAIN_PATH.test(target)
    ? { pathname: target, searchParams: [] }
    : new URL(`http://localhost${target}`);
  const path = withoutNeedlessEscapes(url.pathname);
  const bare = path.replace(/(?<=[^/])\/$/, "");
  const rule = RULES.find(([pattern]) => pattern.test(bare));
  if (!rule) return undefined;
  const [, kind, parameters = [], scopes = ["league"]] = rule;
  const isNavigation = kind === "page" && Boolean(rsc);
  const given = [...url.searchParams];
  const kept = given.filter(
    ([name]) => parameters.includes(name) || (isNavigation && name === "_rsc"),
  );
  return {
    kind,
    scopes,
    address: kept.length > 0 ? `${path}?${new URLSearchParams(kept)}` : path,
    hasIdleParameters: kept.length < given.length,
    isNavigation,
  };
}

import { publicResponse } from "./public-responses";

/** How proxy.ts tells the layout. It is always overwritten, so no caller can choose it. */
export const CANONICAL_HEADER = "x-league-canonical";

/** Open to all, but not cached. Their parameters only fill in a form. */
const PUBLIC_FORMS = /^(\/events\/\d+)?\/join(?=\/?(\?|$))/;

/**
 * The one address of a public page. It follows from the address that the caches keep the page
 * under, so a kept copy is right for everyone who gets it.
 */
export function canonicalAddress(target: string): string | undefined {
  const wanted = publicResponse("GET", target);
  if (wanted?.kind !== "page") return PUBLIC_FORMS.exec(target)?.[0];
  const [path = "", search] = wanted.address.split("?");
  const query = new URLSearchParams(
    [...new URLSearchParams(search)].filter(
      ([name, value]) => value !== "" && !(name === "page" && value === "1"),
    ),
  );
  query.sort();
  return path.replace(/(?<=.)\/$/, "") + (query.size > 0 ? `?${query}` : "");
}

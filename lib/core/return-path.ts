/** The signed-in parts of the site, and where one signs in to each. */
const AREAS = {
  admin: { home: "/admin", signIn: "/login" },
  participant: { home: "/me", signIn: "/me" },
} as const;
export type Area = keyof typeof AREAS;

const MAX_LENGTH = 500;

/** Where to go after signing in: the page that was asked for if it lies in the area, or its home. */
export function returnPath(area: Area, wanted: string | undefined): string {
  const { home } = AREAS[area];
  if (!wanted?.startsWith(home) || wanted.length > MAX_LENGTH) return home;
  // Parsing resolves "/admin/../" and encodes what a header cannot hold.
  const url = new URL(wanted, "http://site.invalid");
  if (url.pathname !== home && !url.pathname.startsWith(`${home}/`)) return home;
  url.searchParams.delete("_rsc");
  return url.pathname + url.search;
}

export function signInPath(area: Area, from: string | undefined): string {
  const { home, signIn } = AREAS[area];
  const next = returnPath(area, from);
  return next === home ? signIn : `${signIn}?${new URLSearchParams({ next })}`;
}

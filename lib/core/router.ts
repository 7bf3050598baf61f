export interface Match<Route> {
  route: Route;
  /** As in the address: not yet percent-decoded. */
  params: Record<string, string>;
}

export function parameterNames(path: string): string[] {
  return [...path.matchAll(/\{(\w+)\}/g)].map(([, name = ""]) => name);
}

function patternOf(path: string): RegExp {
  return new RegExp(`^${path.replaceAll(".", "\\.").replace(/\{(\w+)\}/g, "(?<$1>[^/]+)")}/?$`);
}

/** Finds the routes, of any method, whose path below `root` fits. A path can have {parameters}. */
export function createRouter<Route extends { path: string }>(
  root: string,
  routes: readonly Route[],
): (pathname: string) => Match<Route>[] {
  // Literal paths first, so that /users/all/passkey is not taken for an id.
  const patterns = routes
    .toSorted((a, b) => Number(a.path.includes("{")) - Number(b.path.includes("{")))
    .map((route) => ({ route, pattern: patternOf(root + route.path) }));
  return (pathname) =>
    patterns.flatMap(({ route, pattern }) => {
      const match = pattern.exec(pathname);
      return match ? [{ route, params: { ...match.groups } }] : [];
    });
}

/** HEAD is answered by the route for GET. */
export function matchMethod<Route extends { method: string }>(
  matches: Match<Route>[],
  method: string,
): Match<Route> | undefined {
  return matches.find(({ route }) => route.method === (method === "HEAD" ? "GET" : method));
}

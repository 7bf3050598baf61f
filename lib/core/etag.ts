/** Compared weakly, since a proxy that compresses adds the W/. */
export function matchesEtag(
  ifNoneMatch: string | null | undefined,
  etag: string | undefined,
): boolean {
  const bare = (tag: string): string => tag.trim().replace(/^W\//, "");
  return (
    etag !== undefined &&
    (ifNoneMatch?.split(",") ?? []).some((tag) => tag.trim() === "*" || bare(tag) === bare(etag))
  );
}

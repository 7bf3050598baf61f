import { generateAtomFeed } from "feedsmith";
import { latest } from "@/lib/core/time";
import type { Happening } from "./list";
import { pathOf, textOf } from "./wording";

export interface FeedHead {
  /** Tells this site's items from another's, whatever address it is reached at. */
  siteId: string;
  siteTitle: string;
  title: string;
  origin: string;
  /** Empty, or the filter with its "?". */
  query: string;
}

/** XML cannot hold these, not even escaped. */
function forXml(text: string): string {
  return text.replace(/[^\t\n\r\u0020-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu, "");
}

function plain(text: string): { type: string; value: string } {
  return { type: "text", value: forXml(text) };
}

export interface FeedEntry {
  key: string;
  kind: string;
  text: string;
  path: string;
  at: Date;
  updatedAt: Date;
}

/** `name` tells the feed from the site's others. Its page is at `path`, and it at `selfPath`. */
export function writeAtom(
  { siteId, siteTitle, title, origin }: Omit<FeedHead, "query">,
  { name, path, selfPath }: { name: string; path: string; selfPath: string },
  entries: FeedEntry[],
): string {
  const idOf = (key: string): string => `urn:folding-league:${siteId}:${encodeURI(key)}`;
  return generateAtomFeed({
    id: idOf(name),
    title: plain(title),
    authors: [{ name: forXml(siteTitle) || "Folding League" }],
    updated: latest(new Date(0), ...entries.map(({ updatedAt }) => updatedAt)),
    links: [
      { rel: "self", type: "application/atom+xml", href: origin + selfPath },
      { rel: "alternate", type: "text/html", href: origin + path },
    ],
    entries: entries.map((entry) => ({
      id: idOf(entry.key),
      title: plain(entry.text),
      published: entry.at,
      updated: entry.updatedAt,
      links: [{ rel: "alternate", type: "text/html", href: origin + entry.path }],
      categories: [{ term: entry.kind }],
    })),
  });
}

export function atomFeed({ query, ...head }: FeedHead, items: Happening[]): string {
  return writeAtom(
    head,
    {
      name: `feed${query.replace(/[?&=]/g, ":")}`,
      path: `/feed${query}`,
      selfPath: `/feed.atom${query}`,
    },
    items.map((item) => ({
      ...item,
      text: textOf(item),
      path: pathOf(item),
      updatedAt: latest(item.knownAt, item.revisedAt ?? item.knownAt),
    })),
  );
}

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

function updatedAt({ knownAt, revisedAt }: Happening): Date {
  return latest(knownAt, revisedAt ?? knownAt);
}

export function atomFeed(head: FeedHead, items: Happening[]): string {
  const { siteId, siteTitle, title, origin, query } = head;
  const idOf = (name: string): string => `urn:folding-league:${siteId}:${encodeURI(name)}`;
  return generateAtomFeed({
    id: idOf(`feed${query.replace(/[?&=]/g, ":")}`),
    title: plain(title),
    authors: [{ name: forXml(siteTitle) || "Folding League" }],
    updated: latest(new Date(0), ...items.map(updatedAt)),
    links: [
      { rel: "self", type: "application/atom+xml", href: `${origin}/feed.atom${query}` },
      { rel: "alternate", type: "text/html", href: `${origin}/feed${query}` },
    ],
    entries: items.map((item) => ({
      id: idOf(item.key),
      title: plain(textOf(item)),
      published: item.at,
      updated: updatedAt(item),
      links: [{ rel: "alternate", type: "text/html", href: origin + pathOf(item) }],
      categories: [{ term: item.kind }],
    })),
  });
}

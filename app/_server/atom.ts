import { sha256 } from "@/lib/core/hash";
import { getApp } from "@/lib/platform/app";
import { loadOrigin } from "@/lib/site/backup/origin";
import type { FeedHead } from "@/lib/standings/happenings/atom";
import { siteOrigin, siteSettings } from "./request";
import { PUBLIC_FILE } from "./responses";

/** For a feed of this site about `subject`. */
export async function feedHead(subject: string): Promise<Omit<FeedHead, "query">> {
  const [{ title }, origin, database] = await Promise.all([
    siteSettings(),
    siteOrigin(),
    loadOrigin(getApp().db),
  ]);
  return {
    siteId: sha256(database?.id ?? "").slice(0, 16),
    siteTitle: title,
    title: `${title}: ${subject}`,
    origin,
  };
}

export function atomResponse(xml: string): Response {
  return new Response(xml, {
    headers: { ...PUBLIC_FILE, "content-type": "application/atom+xml; charset=utf-8" },
  });
}

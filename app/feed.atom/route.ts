import { siteOrigin, siteSettings } from "@/app/_server/request";
import { missing, PUBLIC_FILE } from "@/app/_server/responses";
import { route } from "@/app/_server/route";
import { requestedSubject } from "@/app/feed/subject";
import { withQuery } from "@/components/ui/switcher";
import { sha256 } from "@/lib/core/hash";
import { getApp } from "@/lib/platform/app";
import { loadOrigin } from "@/lib/site/backup/origin";
import { atomFeed } from "@/lib/standings/happenings/atom";
import { listHappenings } from "@/lib/standings/happenings/list";

const ITEMS = 50;

export const GET = route(async (request: Request): Promise<Response> => {
  const { searchParams } = new URL(request.url);
  const subject = await requestedSubject({
    team: searchParams.get("team") ?? undefined,
    participant: searchParams.get("participant") ?? undefined,
  });
  if (!subject) return missing("There is no such team or participant.");
  const { db } = getApp();
  const [{ title }, origin, database, items] = await Promise.all([
    siteSettings(),
    siteOrigin(),
    loadOrigin(db),
    listHappenings(db, { ...subject.filter, limit: ITEMS }),
  ]);
  const head = {
    siteId: sha256(database?.id ?? "").slice(0, 16),
    siteTitle: title,
    title: `${title}: ${subject.about?.name ?? "what happened"}`,
    origin,
    query: withQuery("", subject.query),
  };
  return new Response(atomFeed(head, items), {
    headers: { ...PUBLIC_FILE, "content-type": "application/atom+xml; charset=utf-8" },
  });
});

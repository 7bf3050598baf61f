import { atomResponse, feedHead } from "@/app/_server/atom";
import { missing } from "@/app/_server/responses";
import { route } from "@/app/_server/route";
import { requestedSubject } from "@/app/feed/subject";
import { withQuery } from "@/components/ui/switcher";
import { getApp } from "@/lib/platform/app";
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
  const [head, items] = await Promise.all([
    feedHead(subject.about?.name ?? "what happened"),
    listHappenings(getApp().db, { ...subject.filter, limit: ITEMS }),
  ]);
  return atomResponse(atomFeed({ ...head, query: withQuery("", subject.query) }, items));
});

import { atomResponse, feedHead } from "@/app/_server/atom";
import { boardImage, type FileParams } from "@/app/_server/downloads";
import type { RouteProps } from "@/app/_server/request";
import { csvResponse, missing, PUBLIC_FILE } from "@/app/_server/responses";
import { route } from "@/app/_server/route";
import { parseId } from "@/lib/core/fields";
import { findDrawList } from "@/lib/events/draws/list";
import { findEvent, type SiteEvent } from "@/lib/events/event";
import { listEventNews } from "@/lib/events/news";
import { eventPath } from "@/lib/events/paths";
import { loadEventCard, standingsCsv } from "@/lib/events/sharing";
import { loadRevision, loadStandings } from "@/lib/events/standings";
import { getApp } from "@/lib/platform/app";
import { writeAtom } from "@/lib/standings/happenings/atom";
import { plainly } from "@/lib/standings/happenings/wording";

const FEED_ITEMS = 50;

async function csv(event: SiteEvent, revision: string | null): Promise<Response> {
  const { db } = getApp();
  const rows = revision
    ? await loadRevision(db, event, parseId(revision) ?? -1)
    : (await loadStandings(db, event, { limit: event.summary.entrants })).rows;
  return rows
    ? csvResponse(`event-${event.id}-standings.csv`, standingsCsv(event, rows))
    : missing("The result has no such revision.");
}

async function feed(event: SiteEvent): Promise<Response> {
  const { db, clock } = getApp();
  const name = `event:${event.id}`;
  const entries = (await listEventNews(db, event, clock())).slice(0, FEED_ITEMS).map((item) => ({
    ...item,
    key: `${name}:${item.key}`,
    text: plainly(item.sentence),
    updatedAt: item.at,
  }));
  const paths = { name, path: eventPath(event, "news"), selfPath: eventPath(event, "feed.atom") };
  return atomResponse(writeAtom(await feedHead(event.name), paths, entries));
}

export const GET = route(
  async (request: Request, { params }: RouteProps<FileParams>): Promise<Response> => {
    const app = getApp();
    const { id, file } = await params;
    const event = await findEvent(app.db, parseId(id) ?? 0);
    if (!event) return missing("There is no event with that id.");
    if (file === "standings.csv")
      return csv(event, new URL(request.url).searchParams.get("revision"));
    if (file === "feed.atom") return feed(event);
    if (file === "preview.png") return boardImage(await loadEventCard(app, event));
    const draw = Number(/^draw-([1-9])\.txt$/.exec(file)?.[1]);
    const list = draw ? await findDrawList(app.db, event.id, draw) : undefined;
    return list
      ? new Response(list, {
          headers: { ...PUBLIC_FILE, "content-type": "text/plain; charset=utf-8" },
        })
      : missing("There is standings.csv, feed.atom, preview.png and, after a draw, draw-1.txt.");
  },
);

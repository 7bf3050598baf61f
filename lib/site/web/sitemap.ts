import { desc, isNull } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { results } from "@/db/schema/months";
import { hardware, memberships, teams } from "@/db/schema/roster";
import { escapeXml } from "@/lib/core/xml";
import { listEvents } from "@/lib/events/event";
import { eventPath } from "@/lib/events/paths";
import { listSeries } from "@/lib/events/series/edit";
import { resultPath } from "@/lib/scoring/calendar";

const PAGES = "/ /teams /standings /feed /championship /results /hardware /live /rules /join".split(
  " ",
);

/** Of results, teams, participants and hardware each. A sitemap may list 50,000 in all. */
const MOST = 5000;

async function listPaths(db: Queryable): Promise<string[]> {
  const idsIn = (table: typeof teams | typeof hardware): Promise<{ id: number }[]> =>
    db
      .select({ id: table.id })
      .from(table)
      .where(isNull(table.deletedAt))
      .orderBy(table.id)
      .limit(MOST);
  const [months, teamRows, members, hardwareRows] = await Promise.all([
    db
      .selectDistinct({ month: results.month })
      .from(results)
      .orderBy(desc(results.month))
      .limit(MOST),
    idsIn(teams),
    db
      .select({ id: memberships.participantId })
      .from(memberships)
      .where(isNull(memberships.leftAt))
      .orderBy(memberships.participantId)
      .limit(MOST),
    idsIn(hardware),
  ]);
  return [
    ...PAGES,
    ...months.map(({ month }) => resultPath(month)),
    ...(await listEvents(db)).map((event) => eventPath(event)),
    ...(await listSeries(db)).map(({ id }) => `/series/${id}`),
    ...teamRows.map(({ id }) => `/teams/${id}`),
    ...members.map(({ id }) => `/participants/${id}`),
    ...hardwareRows.map(({ id }) => `/hardware/${id}`),
  ];
}

export async function sitemapXml(db: Queryable, origin: string): Promise<string> {
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<urlset xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">',
    ...(await listPaths(db)).map((path) => `<url><loc>${escapeXml(origin + path)}</loc></url>`),
    "</urlset>\n",
  ].join("\n");
}

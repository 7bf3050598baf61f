import { gt } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { events } from "@/db/schema/events";
import { formatNumber } from "@/lib/core/format";
import { formatDay } from "@/lib/core/format-time";
import { DAY_MS, dayOf, floorTime, latest, shift } from "@/lib/core/time";
import { describeEventCase } from "@/lib/events/entrants/questions";
import { listEvents, stateOf, type SiteEvent } from "@/lib/events/event";
import { listEventNews } from "@/lib/events/news";
import { hasEvents } from "@/lib/events/on-show";
import { eventPath } from "@/lib/events/paths";
import { loadStandings } from "@/lib/events/standings";
import { shownName } from "@/lib/events/shown-name";
import { loadEventInbox } from "@/lib/review/event-items";
import { escapeMarkdown } from "@/lib/standings/sharing/forum-text";
import { bold } from "./happenings";
import type { Notice } from "./kinds";

const LEADERS_LISTED = 10;
/** A draw or a ruling may come this long after the end. */
const TOLD_FOR_MS = 90 * DAY_MS;

/** Once a day, as soon as a reading shows how the day before ended. */
async function dailyStandings(db: Queryable, event: SiteEvent, now: Date): Promise<Notice[]> {
  const today = floorTime(now, DAY_MS);
  const { startsAt, scoredUntil, summary } = event;
  if (
    stateOf(event, now) !== "running" ||
    startsAt >= today ||
    !scoredUntil ||
    scoredUntil < today ||
    summary.points === 0
  )
    return [];
  const { rows } = await loadStandings(db, event, { limit: LEADERS_LISTED });
  const table = rows
    .filter(({ points }) => points > 0)
    .map(
      ({ rank, name, points }) => `\`${rank}\` ${bold(shownName(name))} ${formatNumber(points)}`,
    );
  const content = [`${bold(event.name)} on ${formatDay(now)}`, ...table].join("\n");
  return [
    { subject: `${event.id}:daily:${dayOf(now)}`, at: today, content, path: eventPath(event) },
  ];
}

export async function eventNotices(db: Queryable, now: Date): Promise<Notice[]> {
  const notices: Notice[] = [];
  for (const event of (await hasEvents(db))
    ? await listEvents(db, gt(events.endsAt, shift(now, -TOLD_FOR_MS)))
    : []) {
    const news = await listEventNews(db, event, now);
    const revisedAt = news.find(({ key }) => key.startsWith("revision:"))?.at;
    for (const { key, at, sentence, path } of news.toReversed()) {
      const words = sentence.map((part) =>
        typeof part === "string" ? escapeMarkdown(part) : bold(part.text),
      );
      // A winner has a key of their own, so one who comes with a revision is told too.
      const since = key.startsWith("result:") ? latest(at, revisedAt ?? at) : at;
      notices.push({
        subject: `${event.id}:${key}`,
        at: since,
        path,
        content: `${bold(event.name)}: ${words.join("")}`,
      });
    }
    notices.push(...(await dailyStandings(db, event, now)));
  }
  return notices;
}

/** For the admin hook, by the kind that they go with. */
export type EventInboxNotices = Record<"hold" | "request" | "upstream", Notice[]>;

export async function eventInboxNotices(db: Queryable, now: Date): Promise<EventInboxNotices> {
  const { cases, claims, troubles } = await loadEventInbox(db, now);
  return {
    hold: cases.map((subject) => ({
      subject: subject.id,
      at: new Date(Math.min(subject.question.risingSince ?? subject.question.at, now.getTime())),
      content: `${bold(subject.event.name)}: ${describeEventCase(subject, bold(shownName(subject.entrant.name))).summary}`,
    })),
    request: claims.map(({ id, entrant, eventName, second }) => ({
      subject: `claim-${id}`,
      at: second.at ?? now,
      content: `${bold(eventName)}: someone has signed up as ${bold(shownName(entrant.name))} again.`,
    })),
    upstream: troubles.map(({ event, message }) => ({
      subject: `source-${event.id}:${dayOf(now)}`,
      at: now,
      path: `/admin${eventPath(event)}`,
      content: `${bold(event.name)}: ${escapeMarkdown(message)}`,
    })),
  };
}

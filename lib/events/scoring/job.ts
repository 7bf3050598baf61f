import { isDeepStrictEqual } from "node:util";
import { eq } from "drizzle-orm";
import { events } from "@/db/schema/events";
import { chunk } from "@/lib/core/collections";
import { floorTime, HOUR_MS, MINUTE_MS } from "@/lib/core/time";
import { findEvent, listOpenEvents, spanOf, type SiteEvent } from "@/lib/events/event";
import { hasEvents } from "@/lib/events/on-show";
import { storeResult } from "@/lib/events/results";
import type { App } from "@/lib/platform/app";
import { subjectOf, type JobContext, type JobDefinition } from "@/lib/platform/jobs/types";
import { write, type Write } from "@/lib/platform/write";
import { unreadDays } from "@/lib/scoring/events/span";
import { closingNotes, hasGivenUp, mayClose } from "./close";
import { loadTimes } from "./facts";
import { enterMovers, linkCounters, listToScore, scoreAllAgain } from "./roll";
import { scoreEntrants } from "./score";
import { settleEvent } from "./settle";

/** For one transaction, so that other writers and the pages get their turn. */
const BATCH = 2800;
/** Entrants who are replayed from the beginning bring all their readings. */
const READINGS_PER_BATCH = 100_000;

/** Where a round of scoring has got to. It is void if the event or its source changes meanwhile. */
interface Round {
  stamp: string;
  afterId: number;
}

type Context = Omit<JobContext, "job">;

const stampOf = ({ version, source }: SiteEvent): string =>
  `${version} ${source.readAt?.getTime() ?? 0}`;

/** What "scored" comes to while the source has never been read. */
const targetOf = ({ source }: SiteEvent): Date => source.readAt ?? new Date(0);

async function needsWork({ db }: App, event: SiteEvent, now: Date): Promise<boolean> {
  const { scoredUntil, startsAt, begunAt } = event;
  if (!scoredUntil) return true;
  if (now < startsAt) return false;
  if (!begunAt || scoredUntil < targetOf(event)) return true;
  return (
    now.getTime() >= spanOf(event).countsUntil &&
    mayClose(db, event, await loadTimes(db, event), now)
  );
}

/** The events that have to be scored, begun or closed. */
export async function listNeedy(app: App, now: Date): Promise<SiteEvent[]> {
  const needy = [];
  for (const event of (await hasEvents(app.db)) ? await listOpenEvents(app.db) : [])
    if (await needsWork(app, event, now)) needy.push(event);
  return needy;
}

async function beginRound({ tx, now }: Write, id: number): Promise<Round | undefined> {
  let event = await findEvent(tx, id);
  if (!event || event.closedAt) return undefined;
  const [span, times] = [spanOf(event), await loadTimes(tx, event)];
  const unread = unreadDays(
    span,
    times,
    hasGivenUp(event, now) ? span.endsAt : (times.at(-1) ?? 0),
  );
  if (!isDeepStrictEqual(unread, event.unreadDays)) {
    await tx.update(events).set({ unreadDays: unread }).where(eq(events.id, id));
    await scoreAllAgain(tx, id);
    event = (await findEvent(tx, id)) ?? event;
  }
  await linkCounters(tx, event);
  if (event.entry === "everyone") await enterMovers(tx, event);
  return { stamp: stampOf(event), afterId: 0 };
}

async function endRound(w: Write, event: SiteEvent): Promise<void> {
  const { tx, now } = w;
  const begunAt = event.begunAt ?? (now >= event.startsAt ? now : null);
  const settled = await settleEvent(w, { ...event, begunAt });
  const times = await loadTimes(tx, event);
  const closedAt = (await mayClose(tx, settled, times, now)) ? now : null;
  await tx
    .update(events)
    .set({ begunAt, closedAt, scoredUntil: targetOf(event) })
    .where(eq(events.id, event.id));
  if (closedAt) await storeResult(w, settled, closingNotes(settled, times));
}

/** Works until the event is up to date, or `budgetMs` is spent. Then it returns where to carry on. */
async function advance(
  { app, actor }: Context,
  id: number,
  given: Round | null,
  budgetMs: number,
): Promise<Round | null> {
  const deadline = performance.now() + budgetMs;
  const round = given ?? (await write(app, actor, (w) => beginRound(w, id)));
  const planned = await findEvent(app.db, id);
  if (!round || !planned) return null;
  const inRound = (work: (w: Write, event: SiteEvent) => Promise<void>): Promise<boolean> =>
    write(app, actor, async (w) => {
      const event = await findEvent(w.tx, id);
      if (!event || event.closedAt || stampOf(event) !== round.stamp) return false;
      return work(w, event).then(() => true);
    });

  const readings = planned.scoredUntil ? 0 : (await loadTimes(app.db, planned)).length;
  const size = Math.min(BATCH, Math.ceil(READINGS_PER_BATCH / readings));
  for (const ids of chunk(await listToScore(app.db, planned, round.afterId), size)) {
    if (!(await inRound(({ tx }, event) => scoreEntrants(tx, event, ids)))) return null;
    if (performance.now() > deadline) return { ...round, afterId: ids.at(-1) ?? 0 };
  }
  await inRound(endRound);
  return null;
}

export async function advanceInSteps(context: Context, id: number): Promise<void> {
  const { steps } = context;
  const step = (from: Round | null): Promise<Round | null> =>
    steps.run(`score ${id} after ${from?.afterId ?? 0}`, () =>
      advance(context, id, from, (steps.budgetMs ?? Infinity) / 2),
    );
  for (let round = await step(null); round;) round = await step(round);
}

/** A reading scores its events itself. This is for all else: a start, an edit, a close, or a run cut short. */
export const eventJob: JobDefinition = {
  label: "Score an event",

  async due(app, now) {
    const hour = floorTime(now, HOUR_MS).toISOString();
    return (await listNeedy(app, now)).map((event) => {
      const { id, begunAt, startsAt, summary } = event;
      const phase = [startsAt.getTime(), spanOf(event).countsUntil].filter(
        (time) => time <= now.getTime(),
      ).length;
      return {
        subject: `${id}@${hour}#${stampOf(event)} ${phase} ${Number(Boolean(begunAt))} ${summary.doubted}`,
        dueAt: now,
      };
    });
  },

  async run(context) {
    await advanceInSteps(context, parseInt(subjectOf(context.job)));
    return { summary: "Brought the standings up to date." };
  },

  retry: { attempts: 3, afterMs: 5 * MINUTE_MS },
};

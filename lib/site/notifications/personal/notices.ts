import { and, gte, inArray, isNotNull } from "drizzle-orm";
import { outbox, personalHooks } from "@/db/schema/jobs";
import { requests } from "@/db/schema/requests";
import { DAY_MS, dayOf, elapsedMs, shift } from "@/lib/core/time";
import { describeOutcome } from "@/lib/league/requests/describe";
import { listRequests } from "@/lib/league/requests/store";
import type { App } from "@/lib/platform/app";
import { loadSettings } from "@/lib/platform/settings/site";
import { listDecidedCases } from "@/lib/review/questions/list";
import { describeCase, wordsFor } from "@/lib/review/questions/wording";
import { escapeMarkdown } from "@/lib/standings/sharing/forum-text";
import { listStops } from "@/lib/standings/stopped";
import { FRESH_FOR_MS, isFresh } from "../outbox";
import { firstAttemptAt } from "../recheck";
import { listRigNotices } from "../rig-notices";
import { withLink } from "../send";

interface PersonalNotice {
  participantId: number;
  /** The outbox takes each only once. */
  subject: string;
  /** When it became true. Old news is not sent. */
  at: Date;
  /** Plain text: it is escaped as a whole. */
  text: string;
}

/** Whose hook was saved when. */
type Listeners = Map<number, Date>;
type Source = (app: App, listeners: Listeners, now: Date) => Promise<PersonalNotice[]>;

/** Less than the outbox remembers, or a long stop would be told again. */
const STOP_IS_NEWS_MS = 45 * DAY_MS;

function heardSince(listeners: Listeners): (notice: PersonalNotice) => boolean {
  return ({ participantId, at }) => at >= (listeners.get(participantId) ?? shift(at, 1));
}

const requestDecisions: Source = async ({ db }, listeners, now) => {
  const recent = and(
    inArray(requests.participantId, [...listeners.keys()]),
    gte(requests.updatedAt, shift(now, -FRESH_FOR_MS)),
  );
  return (await listRequests(db, recent))
    .flatMap((request) => {
      const { id, participantId, kind, state, updatedAt: at } = request;
      const text = describeOutcome(request);
      // An application was decided before they had a hook.
      if (!participantId || kind === "application" || !text) return [];
      return { participantId, subject: `request:${id}:${state}:${dayOf(at)}`, at, text };
    })
    .filter(heardSince(listeners));
};

const pointDecisions: Source = async ({ db }, listeners) =>
  (await listDecidedCases(db))
    .flatMap((subject) => {
      const { participantId, displayName, question, decision } = subject;
      if (!decision.choice) return [];
      const text = `The organiser has decided about your points. ${describeCase(subject, displayName).title}. ${wordsFor(question.kind, decision.choice).done}`;
      return { participantId, subject: `decision:${decision.id}`, at: decision.decidedAt, text };
    })
    .filter(heardSince(listeners));

const rigWarnings: Source = async (app, listeners, now) =>
  (await listRigNotices(app, now, [...listeners.keys()])).map(
    ({ owner, subject, at, message }) => ({
      participantId: owner.id,
      subject: `rig:${subject}`,
      at,
      text: `Rig warning: ${message}`,
    }),
  );

const stops: Source = async ({ db }, listeners, now) =>
  (await listStops(db, [...listeners.keys()]))
    .filter(({ since }) => elapsedMs(since, now) < STOP_IS_NEWS_MS)
    .map(({ participantId, since, message }) => ({
      participantId,
      subject: `stop:${since.toISOString()}`,
      at: now,
      text: message,
    }));

/** Those that come true by a write to the league, and those that come true by waiting. */
export const PERSONAL_SOURCES = {
  written: [requestDecisions, pointDecisions, stops],
  timed: [rigWarnings],
};

/** What is news for participants with a hook, whether or not they have been told. */
export async function listPersonalNotices(
  app: App,
  sources: Source[] = Object.values(PERSONAL_SOURCES).flat(),
): Promise<(typeof outbox.$inferInsert)[]> {
  const now = app.clock();
  const hooks = await app.db.select().from(personalHooks).where(isNotNull(personalHooks.sealedUrl));
  if (hooks.length === 0) return [];
  const listeners = new Map(hooks.map(({ participantId, savedAt }) => [participantId, savedAt]));
  const { rootUrl } = await loadSettings(app);
  const notices = [];
  for (const source of sources) notices.push(...(await source(app, listeners, now)));
  return notices
    .filter(({ at }) => isFresh(at, now))
    .map(({ participantId, subject, text }) => {
      const key = `personal:${participantId}:${subject}`;
      return {
        key,
        hook: "personal" as const,
        participantId,
        content: withLink(escapeMarkdown(text), rootUrl, "/me"),
        createdAt: now,
        nextAttemptAt: firstAttemptAt(key, now),
      };
    });
}

import { eq, inArray, lte, min } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { outbox, personalHooks } from "@/db/schema/jobs";
import { floorTime } from "@/lib/core/time";
import type { App } from "@/lib/platform/app";
import { insertChunks } from "@/lib/platform/insert";
import { readDataVersions } from "@/lib/site/health";
import { TIMED_EVERY_MS } from "../news";
import { deliver, withoutKnown } from "../outbox";
import { dropPassedWarnings } from "../recheck";
import { sendToPersonalHook } from "./hooks";
import { listPersonalNotices, PERSONAL_SOURCES } from "./notices";

/** Well within Discord's limit for one address. The rest follow in the next minute. */
const HOOKS_A_MINUTE = 20;

/** The state in which each group of sources last had nothing to say. Forgetting it only costs a look. */
const quietIn = new WeakMap<App, { written: unknown; timed: string }>();

export async function hasPersonalHooks(db: Queryable): Promise<boolean> {
  return (await db.$count(personalHooks)) > 0;
}

/** Asked at every tick, so it works notices out only when something they depend on has moved. */
export async function hasPersonalNews(app: App, now: Date): Promise<boolean> {
  const { league } = await readDataVersions(app);
  const state = { written: league, timed: `${league} ${floorTime(now, TIMED_EVERY_MS).getTime()}` };
  const sources = (["written", "timed"] as const)
    .filter((group) => quietIn.get(app)?.[group] !== state[group])
    .flatMap((group) => PERSONAL_SOURCES[group]);
  const notices = sources.length > 0 ? await listPersonalNotices(app, sources) : [];
  if (notices.length > 0 && (await withoutKnown(app.db, notices)).length > 0) return true;
  quietIn.set(app, state);
  return false;
}

/** A failure is its owner's to mend, and shows on their page: it does not fail the organiser's job. */
export async function sendPersonalMail(app: App): Promise<void> {
  const { db } = app;
  const current = await listPersonalNotices(app);
  await dropPassedWarnings(db, eq(outbox.hook, "personal"), current);
  const notices = await withoutKnown(db, current);
  await db.transaction(async (tx) => {
    // Locked, so that a hook which is being removed takes its notices with it.
    const hooks = await tx
      .select()
      .from(personalHooks)
      .where(
        inArray(
          personalHooks.participantId,
          notices.flatMap(({ participantId }) => participantId ?? []),
        ),
      )
      .for("key share");
    const kept = notices.filter((notice) =>
      hooks.some((hook) => hook.participantId === notice.participantId),
    );
    await insertChunks(tx, outbox, kept);
  });
  const due = await db
    .select({ id: personalHooks.participantId, sealedUrl: personalHooks.sealedUrl })
    .from(personalHooks)
    .innerJoin(outbox, eq(outbox.participantId, personalHooks.participantId))
    .where(lte(outbox.nextAttemptAt, app.clock()))
    .groupBy(personalHooks.participantId)
    .orderBy(min(outbox.nextAttemptAt))
    .limit(HOOKS_A_MINUTE);
  await Promise.all(
    due.map(({ id, sealedUrl }) =>
      deliver(
        app,
        eq(outbox.participantId, id),
        sealedUrl ? (content) => sendToPersonalHook(app, id, sealedUrl, content) : undefined,
      ),
    ),
  );
}

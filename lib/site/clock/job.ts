import { and, gt, lte, max, min, ne } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { jobRuns } from "@/db/schema/jobs";
import { identities } from "@/db/schema/ledger";
import { DAY_MS, elapsedMs, floorTime, HOUR_MS, MINUTE_MS, shift } from "@/lib/core/time";
import {
  clocksAgree,
  compareClocks,
  isDoubted,
  loadClockState,
  noteOpinion,
  storeClockState,
} from "@/lib/ledger/clock-check";
import { identitiesToPoll } from "@/lib/ledger/polling/poll";
import { openIdentities } from "@/lib/ledger/readings";
import type { App } from "@/lib/platform/app";
import { patienceOf } from "@/lib/platform/jobs/batches";
import type { JobContext, JobDefinition, JobOutcome } from "@/lib/platform/jobs/types";
import { write } from "@/lib/platform/write";
import { describeClock } from "@/lib/review/notices";
import type { Credentials, Patience } from "@/lib/sources/types";
import { rewind } from "./rewind";

/** A clock that steps back less than this only skips a poll or two. */
const SMALLEST_LEAP_MS = 2 * HOUR_MS;
/** If the runs that are dated ahead span more than this, only a second opinion can show that they were wrong. */
const LONGEST_LEAP_MS = 2 * DAY_MS;

/** When the jobs that are on record for a time yet to come ran, if any are. */
async function runsAhead(
  db: Queryable,
  now: Date,
): Promise<{ first: Date; last: Date } | undefined> {
  const [{ first = null, last = null } = {}] = await db
    .select({ first: min(jobRuns.updatedAt), last: max(jobRuns.updatedAt) })
    .from(jobRuns)
    .where(gt(jobRuns.updatedAt, shift(now, MINUTE_MS)));
  return first && last && elapsedMs(now, last) > SMALLEST_LEAP_MS ? { first, last } : undefined;
}

/** Those of the first participant who is polled, for a request that only tries Folding@home. */
export async function firstCredentials(app: App): Promise<Credentials | undefined> {
  const [identity] = await openIdentities(app, (await identitiesToPoll(app)).slice(0, 1));
  if (!identity?.sealedPasskey) return undefined;
  return { foldingName: identity.foldingName, passkey: app.vault.open(identity.sealedPasskey) };
}

/** How far ahead of Folding@home this host is, if there is someone to ask about and it answers. */
export async function askTheTime(app: App, patience: Patience): Promise<number | undefined> {
  const credentials = await firstCredentials(app);
  if (!credentials) return undefined;
  const [, aheadMs] = await compareClocks(app, (listening) =>
    app.stats.readTotals(credentials, { ...patience, ...listening }),
  );
  return aheadMs;
}

async function checkClock({ app, actor }: JobContext, patience: Patience): Promise<JobOutcome> {
  const aheadMs = await askTheTime(app, patience);
  const state = await noteOpinion(app, aheadMs);
  if (isDoubted(state, app.clock()))
    return {
      status: "failed",
      summary: describeClock(state, app.clock()) ?? "The clock is in doubt.",
    };
  return write(app, actor, async (w) => {
    const ahead = await runsAhead(w.tx, w.now);
    if (!ahead) return { summary: "The clock is right again." };
    const leapMs = elapsedMs(w.now, ahead.last);
    const wasBrief =
      elapsedMs(w.now, ahead.first) > SMALLEST_LEAP_MS &&
      elapsedMs(ahead.first, ahead.last) <= LONGEST_LEAP_MS;
    const hadBegun =
      (await w.tx.$count(identities, lte(identities.startedAt, w.now))) +
        (await w.tx.$count(
          jobRuns,
          and(ne(jobRuns.kind, "clock"), lte(jobRuns.updatedAt, w.now)),
        )) >
      0;
    const isRightNow = hadBegun && (wasBrief || (aheadMs !== undefined && clocksAgree(aheadMs)));
    const incident = isRightNow
      ? { aheadMs: leapMs, repairs: await rewind(w) }
      : {
          aheadMs: -leapMs,
          repairs:
            "The league has records from after this time, so polls wait until the clock is set right.",
        };
    await storeClockState(w.tx, { ...state, incident });
    return {
      summary: describeClock({ ...state, incident }, w.now) ?? "",
      ...(!isRightNow && { status: "failed" as const }),
    };
  });
}

export const clockJob: JobDefinition = {
  label: "Check the clock",
  async due(app, now) {
    const isDue = isDoubted(await loadClockState(app.db), now) || (await runsAhead(app.db, now));
    return isDue ? [{ subject: floorTime(now, 5 * MINUTE_MS).toISOString(), dueAt: now }] : [];
  },
  run: (context) =>
    context.steps.run("check", () => checkClock(context, { ...patienceOf(context), urgent: true })),
  retry: { attempts: 1, afterMs: 0 },
};

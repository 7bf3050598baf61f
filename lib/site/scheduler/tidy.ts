import { and, eq, lt, notInArray } from "drizzle-orm";
import { rateLimits } from "@/db/schema/access";
import { jobRuns, outbox } from "@/db/schema/jobs";
import { decisions, questions } from "@/db/schema/replay";
import { rigHours, rigs, rigUnits } from "@/db/schema/rigs";
import { transfers } from "@/db/schema/roster";
import { DAY_MS, dayOf, HOUR_MS, shift } from "@/lib/core/time";
import { forgetOldContacts } from "@/lib/events/entrants/forget";
import { forgetOldApplicants } from "@/lib/league/requests/applicants";
import type { App } from "@/lib/platform/app";
import { unfinished } from "@/lib/platform/jobs/records";
import type { JobDefinition } from "@/lib/platform/jobs/types";
import { hasLapsed } from "@/lib/rigs/lapse";
import { RIG_RETENTION_DAYS } from "@/lib/rigs/limits";
import { monthOf, monthStart } from "@/lib/scoring/calendar";

/** Longer than a month, since a monthly job's record is what stops it from running again. */
export const JOB_RETENTION_DAYS = 60;

async function tidy({ db, clock }: App): Promise<void> {
  const daysAgo = (days: number): Date => shift(clock(), -days * DAY_MS);
  await db.delete(jobRuns).where(lt(jobRuns.updatedAt, daysAgo(JOB_RETENTION_DAYS)));
  await db
    .update(jobRuns)
    .set({
      status: "failed",
      summary: "Cut short; a later run took over.",
      sealedInput: null,
      finishedAt: jobRuns.updatedAt,
    })
    .where(and(unfinished, lt(jobRuns.updatedAt, daysAgo(1))));
  await db.delete(outbox).where(lt(outbox.createdAt, daysAgo(JOB_RETENTION_DAYS)));
  await db.delete(transfers).where(lt(transfers.at, monthStart(monthOf(clock()))));
  const wasNeverDecided = notInArray(
    questions.id,
    db.select({ id: decisions.questionId }).from(decisions),
  );
  await db
    .delete(questions)
    .where(
      and(
        eq(questions.state, "lapsed"),
        lt(questions.at, daysAgo(JOB_RETENTION_DAYS)),
        wasNeverDecided,
      ),
    );
  await forgetOldApplicants(db, clock());
  await forgetOldContacts(db, clock());
  await db.delete(rateLimits).where(lt(rateLimits.resetsAt, clock()));
  await db.delete(rigs).where(hasLapsed(clock()));
  await db.delete(rigUnits).where(lt(rigUnits.endedAt, daysAgo(RIG_RETENTION_DAYS)));
  await db.delete(rigHours).where(lt(rigHours.hour, daysAgo(RIG_RETENTION_DAYS)));
  await db
    .update(rigs)
    .set({ report: null })
    .where(lt(rigs.lastSeenAt, daysAgo(RIG_RETENTION_DAYS)));
}

export const tidyJob: JobDefinition = {
  label: "Tidy up",
  due: async (_app, now) => [{ subject: dayOf(now), dueAt: now }],
  async run({ app, steps }) {
    await steps.run("tidy", () => tidy(app));
    return { summary: "Removed expired records." };
  },
  retry: { attempts: 3, afterMs: HOUR_MS },
};

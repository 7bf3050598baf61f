import { eq, max } from "drizzle-orm";
import { months, results } from "@/db/schema/months";
import { formatList } from "@/lib/core/format";
import { MINUTE_MS } from "@/lib/core/time";
import { loadCalendar, openMonths, unopenedMonths } from "@/lib/ledger/opening";
import { subjectOf, type JobDefinition } from "@/lib/platform/jobs/types";
import { write } from "@/lib/platform/write";
import { monthEnd, monthName } from "@/lib/scoring/calendar";
import { closeMonth, isReadyToClose, provisionalMonths } from "./close";
import { reviseResults } from "./results";

const UNTIL_IT_WORKS = { attempts: Infinity, afterMs: 4 * MINUTE_MS };

/** A poll opens the month as it passes; this is for a month without one. */
export const openJob: JobDefinition = {
  label: "Open month",
  async due(app, now) {
    const calendar = await loadCalendar(app);
    return (await unopenedMonths(app.db, calendar, now)).map((month) => ({
      subject: month,
      dueAt: calendar(month).opensAt,
    }));
  },
  async run({ app, job, actor, steps }) {
    await steps.run("open", async () => void (await write(app, actor, openMonths)));
    return { summary: `Opened ${monthName(subjectOf(job))}.` };
  },
  retry: UNTIL_IT_WORKS,
};

export const closeJob: JobDefinition = {
  label: "Close month",
  async due(app, now) {
    if (!app.config.ENABLE_MONTHLY_RESULT_STORAGE) return [];
    const ready = [];
    for (const month of await provisionalMonths(app.db, now)) {
      if (await isReadyToClose(app.db, month, now))
        ready.push({ subject: month, dueAt: monthEnd(month) });
    }
    return ready;
  },
  run: async ({ app, job, actor, steps }) => ({
    summary: await steps.run("close", () =>
      write(app, actor, (w) => closeMonth(w, subjectOf(job))),
    ),
  }),
  retry: UNTIL_IT_WORKS,
};

export const reviseJob: JobDefinition = {
  label: "Revise result",
  async due(app, now) {
    const rows = await app.db
      .select({ month: months.month, revision: max(results.revision) })
      .from(months)
      .leftJoin(results, eq(results.month, months.month))
      .where(eq(months.needsRevision, true))
      .groupBy(months.month)
      .orderBy(months.month)
      .limit(1);
    return rows.map(({ month, revision }) => ({
      subject: `${month}-after-${revision}`,
      dueAt: now,
    }));
  },
  async run({ app, actor, steps }) {
    const note = "Readings that arrived after the close were added.";
    const revised = await steps.run("revise", () =>
      write(app, actor, (w) => reviseResults(w, note)),
    );
    return { summary: `Revised ${formatList(revised.map(monthName)) || "nothing"}.` };
  },
  retry: UNTIL_IT_WORKS,
};

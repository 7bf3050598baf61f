import { notFound } from "next/navigation";
import { getApp } from "@/lib/core/app";
import type { Subject } from "@/lib/history/gains";
import { loadHistory, type History } from "@/lib/history/history";
import { last24Hours, periodAround, requestedPeriod, type Period } from "@/lib/history/period";
import type { Measure } from "@/lib/history/race";
import { monthOf, type Month } from "@/lib/months/calendar";
import { loadStatus, type LeagueStatus } from "@/lib/standings/status";
import type { Query } from "./request";

interface HistoryView {
  status: LeagueStatus;
  /** The month that the rest of the page is about: that of the chart, unless it shows a year. */
  month: Month;
  card: { path: string; history: History; period: Period; measure: Measure; now: Date };
}

/** What a team's and a participant's page both take from the address. */
export async function loadHistoryView(subject: Subject, query: Query): Promise<HistoryView> {
  const app = getApp();
  const status = await loadStatus(app);
  const { now, featured } = status;
  const fallback =
    subject.kind === "team" ? periodAround("month", featured.opensAt) : last24Hours(now);
  const period = requestedPeriod(query, fallback, now) ?? notFound();
  return {
    status,
    month: period.kind === "year" || period.rolling ? featured.month : monthOf(period.from),
    card: {
      path: `/${subject.kind}s/${subject.id}`,
      history: await loadHistory(app, subject, period),
      period,
      now,
      measure: query.points === "raw" ? "points" : "multiplied",
    },
  };
}

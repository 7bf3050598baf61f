import { notFound } from "next/navigation";
import { getApp } from "@/lib/platform/app";
import { monthOf, type Month } from "@/lib/scoring/calendar";
import type { Subject } from "@/lib/standings/history/gains";
import { loadHistory, type History } from "@/lib/standings/history/history";
import {
  last24Hours,
  periodAround,
  requestedPeriod,
  type Period,
} from "@/lib/standings/history/period";
import type { Measure } from "@/lib/standings/history/race";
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

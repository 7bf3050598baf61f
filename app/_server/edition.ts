import { notFound } from "next/navigation";
import type { Edition } from "@/components/standings/paths";
import { STATE_NAMES } from "@/components/standings/status";
import { parseId } from "@/lib/core/fields";
import { knownMonth } from "@/lib/ledger/opening";
import { getApp } from "@/lib/platform/app";
import { monthName } from "@/lib/scoring/calendar";
import { findResult } from "@/lib/standings/results/results";
import { loadScoreboard, type Scoreboard } from "@/lib/standings/scoreboard/scoreboard";
import { type LeagueStatus, loadStatus, monthState } from "@/lib/standings/status";
import type { Query } from "./request";

export interface LoadedEdition {
  board: Scoreboard;
  /** For links to other views of the same figures. */
  edition: Edition;
  caption: string;
  /** Only for the month on the home page, which holds and late readings can still change. */
  status?: LeagueStatus;
}

/** The scoreboard that ?month= and ?revision= ask for, or the 404 page. */
export async function loadEdition(query: Query): Promise<LoadedEdition> {
  const app = getApp();
  const status = await loadStatus(app);
  const asked = query.month ? ((await knownMonth(app, query.month)) ?? notFound()) : undefined;
  const month = asked ?? status.featured.month;
  const result = query.revision
    ? ((await findResult(app.db, month, parseId(query.revision) ?? 0)) ?? notFound())
    : undefined;
  const state = result ? `Revision ${result.revision}` : STATE_NAMES[monthState(status, month)];
  return {
    board: await loadScoreboard(app.db, status, month, result?.sheet),
    edition: { month: result ? month : asked, revision: result?.revision },
    caption: `${monthName(month)} · ${state}`,
    status: month === status.featured.month && !result ? status : undefined,
  };
}

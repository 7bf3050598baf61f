import { and, desc, eq, isNull, min, sql } from "drizzle-orm";
import { identities } from "@/db/schema/ledger";
import { results } from "@/db/schema/months";
import { participants } from "@/db/schema/roster";
import { formatList, formatNumber } from "@/lib/core/format";
import { formatDay } from "@/lib/core/format-time";
import { DAY_MS, dayOf, elapsedMs, floorTime, HOUR_MS, shift } from "@/lib/core/time";
import { publicSummary } from "@/lib/league/requests/describe";
import { askerOf, listPendingRequests } from "@/lib/league/requests/store";
import { loadClockState } from "@/lib/ledger/clock-check";
import { wasPlayed } from "@/lib/ledger/opening";
import { upstreamHealth } from "@/lib/ledger/polling/health";
import { pollable } from "@/lib/ledger/polling/poll";
import type { App } from "@/lib/platform/app";
import { describeClock } from "@/lib/review/notices";
import { listOpenCases } from "@/lib/review/questions/list";
import { describeCase } from "@/lib/review/questions/wording";
import { monthEnd, monthName, resultPath, shiftMonth } from "@/lib/scoring/calendar";
import { loadSheet } from "@/lib/standings/load-sheet";
import { escapeMarkdown } from "@/lib/standings/sharing/forum-text";
import type { ScoreSheet } from "@/lib/standings/sheet";
import { rankSheet, type Standings } from "@/lib/standings/standings";
import type { LeagueStatus } from "@/lib/standings/status";
import { eventNotices, type EventInboxNotices } from "./events";
import { bold, highlightNotices, leadNotices, resultCorrections } from "./happenings";
import type { Notice, NoticeKind } from "./kinds";
import { listRigNotices } from "./rig-notices";

const TEAMS_LISTED = 10;

function table({ teams }: Standings): string {
  return teams
    .slice(0, TEAMS_LISTED)
    .map((team) => `\`${team.rank}\` ${bold(team.name)} ${formatNumber(team.score.multiplied)}`)
    .join("\n");
}

/** What is true now, by kind. Nothing is remembered here: the outbox knows what has been said. */
export const NOTICE_SOURCES: Record<
  NoticeKind,
  (app: App, status: LeagueStatus, ofEvents: () => Promise<EventInboxNotices>) => Promise<Notice[]>
> = {
  async opened(app, { window: { month, opensAt } }) {
    if (!(await wasPlayed(app.db, month))) return [];
    return [
      {
        subject: month,
        at: opensAt,
        content: `**${monthName(month)}** is open: every point counts from now.`,
      },
    ];
  },

  async daily(app, { now, window, stale }) {
    const today = floorTime(now, DAY_MS);
    if (today <= window.opensAt || stale) return [];
    const standings = rankSheet(await loadSheet(app.db, window.month));
    if (standings.totals.multiplied === 0) return [];
    return [
      {
        subject: dayOf(now),
        at: today,
        content: `Standings on ${formatDay(now)}\n${table(standings)}`,
      },
    ];
  },

  lead: (app, { now }) => leadNotices(app.db, now),

  highlights: (app, { now }) => highlightNotices(app.db, now),

  async result(app, { now, window }) {
    const corrections = await resultCorrections(app.db, now);
    const month = shiftMonth(window.month, -1);
    const [result] = await app.db
      .select()
      .from(results)
      .where(and(eq(results.month, month), eq(results.kind, "close")))
      .orderBy(desc(results.revision));
    if (!result || elapsedMs(monthEnd(month), result.storedAt) > 7 * DAY_MS) return corrections;
    const standings = rankSheet(result.sheet as ScoreSheet);
    const winners = formatList(
      standings.teams.filter((team) => team.rank === 1).map((team) => bold(team.name)),
      3,
    );
    return [
      {
        subject: month,
        at: result.storedAt,
        path: resultPath(month),
        content:
          standings.totals.multiplied > 0
            ? `${monthName(month)} goes to ${winners}.\n${table(standings)}`
            : `${monthName(month)} has no winner, since nobody scored.`,
      },
      ...corrections,
    ];
  },

  async idle(app, { running }) {
    if (!running) return [];
    const rows = await app.db
      .select({ id: identities.id, owner: participants, since: identities.markRoseAt })
      .from(identities)
      .innerJoin(participants, eq(participants.id, identities.participantId))
      // By the readings, not the clock: our own outage makes nobody idle.
      .where(
        and(
          isNull(identities.endedAt),
          sql`${identities.settledAt} - ${identities.markRoseAt} >= interval '24 hours'`,
        ),
      );
    return rows.map(({ id, owner, since }) => ({
      subject: `${id}:${since.toISOString()}`,
      at: shift(since, DAY_MS),
      path: `/participants/${owner.id}`,
      content: `${bold(owner.displayName)} has earned no points for 24 hours.`,
    }));
  },

  events: (app, { now }) => eventNotices(app.db, now),

  async request(app, _status, ofEvents) {
    const ofLeague = (await listPendingRequests(app.db))
      .filter((request) => request.state === "open")
      .map((request) => ({
        subject: String(request.id),
        at: request.createdAt,
        content: `New request from ${bold(askerOf(request))}: ${escapeMarkdown(publicSummary(request).what)}`,
      }));
    return [...ofLeague, ...(await ofEvents()).request];
  },

  async hold(app, { now }, ofEvents) {
    const ofLeague = (await listOpenCases(app.db, now)).map((subject) => ({
      subject: String(subject.question.id),
      at: subject.question.at,
      content: describeCase(subject, bold(subject.displayName)).summary,
    }));
    return [...ofLeague, ...(await ofEvents()).hold];
  },

  async upstream(app, { now }, ofEvents) {
    const clock = await loadClockState(app.db);
    const aboutClock = describeClock(clock, now);
    const notices = [...(await ofEvents()).upstream];
    if (aboutClock)
      notices.push({ subject: `clock:${clock.incident?.aheadMs}`, at: now, content: aboutClock });
    const { polled, failing } = await upstreamHealth(app);
    const [first] = await app.db
      .select({ since: min(identities.failingSince) })
      .from(identities)
      .where(pollable);
    if (failing * 2 <= polled || !first?.since || elapsedMs(first.since, now) < HOUR_MS)
      return notices;
    return [
      ...notices,
      {
        subject: dayOf(now),
        at: now,
        content: `Folding@home is failing for ${failing} of ${polled} participants. Points will catch up when it is back.`,
      },
    ];
  },

  async rig(app, { now }) {
    return (await listRigNotices(app, now)).map(({ owner, subject, at, message }) => ({
      subject,
      at,
      content: `A rig of ${bold(owner.displayName)}: ${escapeMarkdown(message)}`,
    }));
  },
};

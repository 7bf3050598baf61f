import { and, eq, gt, inArray, isNotNull, isNull, ne, or, type SQL } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { happenings } from "@/db/schema/happenings";
import { outbox } from "@/db/schema/jobs";
import { formatList, truncate } from "@/lib/core/format";
import { formatDay } from "@/lib/core/format-time";
import { DAY_MS, latest, shift } from "@/lib/core/time";
import { monthName, resultPath } from "@/lib/scoring/calendar";
import { selectHappenings, type Happening } from "@/lib/standings/happenings/list";
import { loadPosition } from "@/lib/standings/happenings/progress";
import { sentenceOf } from "@/lib/standings/happenings/wording";
import { escapeMarkdown } from "@/lib/standings/sharing/forum-text";
import type { Notice, NoticeKind } from "./kinds";

// The notices that come from "What happened", and those that take one back.

const MOST_AT_ONCE = 200;
const ofTeams = isNull(happenings.participantId);
const isStanding = eq(happenings.state, "standing");

export function bold(name: string): string {
  return `**${escapeMarkdown(truncate(name, 60))}**`;
}

/** Our own words need no escaping, but a category's name is among them. */
function inMarkdown(item: Happening): string {
  const category = item.category && { ...item.category, name: escapeMarkdown(item.category.name) };
  return sentenceOf({ ...item, category })
    .map((part) => (typeof part === "string" ? part : bold(part.text)))
    .join("");
}

/** Those of the subjects that the channel has had, or is about to. */
async function alreadySaid(
  db: Queryable,
  kind: NoticeKind,
  subjects: string[],
): Promise<Set<string>> {
  if (subjects.length === 0) return new Set();
  const keys = subjects.map((subject) => `${kind}:${subject}`);
  const rows = await db
    .select({ key: outbox.key })
    .from(outbox)
    .where(
      and(inArray(outbox.key, keys), or(isNotNull(outbox.sentAt), isNotNull(outbox.nextAttemptAt))),
    );
  return new Set(rows.map(({ key }) => key.slice(kind.length + 1)));
}

function revisedLately(db: Queryable, now: Date, filter: SQL | undefined): Promise<Happening[]> {
  const lately = gt(happenings.revisedAt, shift(now, -DAY_MS));
  return selectHappenings(db, and(filter, lately, ne(happenings.state, "doubted")), MOST_AT_ONCE);
}

async function noticesOf(
  db: Queryable,
  now: Date,
  kind: NoticeKind,
  filter: SQL | undefined,
): Promise<Notice[]> {
  const { progress } = await loadPosition(db);
  if (!progress) return [];
  const isNews = and(
    gt(happenings.at, shift(now, -2 * DAY_MS)),
    gt(happenings.knownAt, latest(new Date(progress.since), shift(now, -DAY_MS))),
  );
  const news = await selectHappenings(
    db,
    and(filter, isNews, isStanding, eq(happenings.headline, true)),
    MOST_AT_ONCE,
  );
  const revised = await revisedLately(db, now, filter);
  const withdrawal = ({ key, withdrawals }: Happening): string => `${key}:${withdrawals}:withdrawn`;
  const said = await alreadySaid(db, kind, [
    ...revised.map(({ key }) => key),
    ...revised.map(withdrawal),
  ]);
  return [
    ...news.map((item) => ({ subject: item.key, at: item.knownAt, content: inMarkdown(item) })),
    ...revised.flatMap((item) => {
      if (!said.has(item.isWithdrawn ? item.key : withdrawal(item))) return [];
      const verdict = item.isWithdrawn ? "no longer stands" : "stands after all";
      return {
        subject: item.isWithdrawn ? withdrawal(item) : `${withdrawal(item)}:undone`,
        at: item.revisedAt ?? now,
        path: "/feed",
        content: `Scores were corrected, and this news of ${formatDay(item.at)} ${verdict}: ${inMarkdown(item)}`,
      };
    }),
  ];
}

export function leadNotices(db: Queryable, now: Date): Promise<Notice[]> {
  return noticesOf(db, now, "lead", and(eq(happenings.kind, "lead"), ofTeams));
}

export function highlightNotices(db: Queryable, now: Date): Promise<Notice[]> {
  const kinds = inArray(happenings.kind, ["overtake", "best", "milestone", "streak"]);
  return noticesOf(db, now, "highlights", kinds);
}

/** For a month whose announced winner has lost it in a revision. */
export async function resultCorrections(db: Queryable, now: Date): Promise<Notice[]> {
  const isWin = and(eq(happenings.kind, "result"), ofTeams);
  const revised = await revisedLately(db, now, isWin);
  const notices: Notice[] = [];
  for (const month of await alreadySaid(
    db,
    "result",
    revised.map((item) => item.month),
  )) {
    const at = revised
      .filter((item) => item.month === month)
      .reduce((last, { revisedAt }) => latest(last, revisedAt ?? last), new Date(0));
    const wins = and(isWin, isStanding, eq(happenings.month, month));
    const winners = (await selectHappenings(db, wins, MOST_AT_ONCE)).flatMap(({ team }) =>
      team ? bold(team.name) : [],
    );
    notices.push({
      subject: `${month}:${at.toISOString()}`,
      at,
      path: resultPath(month),
      content: `Scores were corrected, and ${monthName(month)} now goes to ${formatList(winners, 3) || "nobody"}.`,
    });
  }
  return notices;
}

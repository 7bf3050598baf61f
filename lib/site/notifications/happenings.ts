import { and, eq, gt, inArray, isNotNull, isNull, like, ne, or, type SQL } from "drizzle-orm";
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

interface Post {
  subject: string;
  content: string;
  at: Date;
}

/** What the channel has had of a kind, or is about to. Oldest first. */
async function alreadySaid(db: Queryable, kind: NoticeKind): Promise<Post[]> {
  const rows = await db
    .select({ key: outbox.key, content: outbox.content, at: outbox.createdAt })
    .from(outbox)
    .where(
      and(
        like(outbox.key, `${kind}:%`),
        or(isNotNull(outbox.sentAt), isNotNull(outbox.nextAttemptAt)),
      ),
    )
    .orderBy(outbox.createdAt, outbox.key);
  return rows.map(({ key, ...post }) => ({ ...post, subject: key.slice(kind.length + 1) }));
}

/** What the channel must hear if its last word on a revised item is no longer right. */
function followUp(item: Happening, said: Post[], now: Date): Notice | [] {
  const last = said.findLast(
    ({ subject }) => subject.replace(/:\d+:(withdrawn(:undone)?|changed:\d+)$/, "") === item.key,
  );
  if (!last) return [];
  const [at, sentence] = [item.revisedAt ?? now, inMarkdown(item)];
  const notice = (step: string, verdict?: string): Notice => ({
    subject: `${item.key}:${item.withdrawals}:${step}`,
    at,
    path: "/feed",
    content: verdict
      ? `Scores were corrected, and this news of ${formatDay(item.at)} ${verdict}: ${sentence}`
      : sentence,
  });
  if (item.isWithdrawn) return notice("withdrawn", "no longer stands");
  // A milestone that was taken back and is then really reached is plain news.
  if (last.subject.endsWith(":withdrawn"))
    return notice("withdrawn:undone", item.at > last.at ? undefined : "stands after all");
  if (last.at > at || last.content.includes(sentence)) return [];
  return notice(`changed:${at.getTime()}`, "now reads");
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
  const said = revised.length > 0 ? await alreadySaid(db, kind) : [];
  return [
    ...news.map((item) => ({ subject: item.key, at: item.knownAt, content: inMarkdown(item) })),
    ...revised.flatMap((item) => followUp(item, said, now)),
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
  for (const { subject: month } of revised.length > 0 ? await alreadySaid(db, "result") : []) {
    if (!revised.some((item) => item.month === month)) continue;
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

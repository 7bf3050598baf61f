import { and, eq, gt, gte, isNotNull, isNull, lt, lte, ne, or, sql, type SQL } from "drizzle-orm";
import { identities } from "@/db/schema/ledger";
import { questions } from "@/db/schema/replay";
import { DAY_MS, SECOND_MS, shift } from "@/lib/core/time";
import type { QuestionKind } from "@/lib/scoring/replay/facts";
import { STUCK_AFTER_MS } from "@/lib/scoring/replay/spikes";
import { STILL_MS } from "@/lib/scoring/replay/track";

/** As a filter on identities: those with an open question of this kind about their points. */
export function isAsked(kind: QuestionKind, filter?: SQL): SQL {
  const isOpen = and(
    eq(questions.state, "open"),
    eq(questions.kind, kind),
    eq(questions.figure, "points"),
    filter,
  );
  return sql`${identities.id} in (select ${questions.identityId} from ${questions} where ${isOpen})`;
}

/** Open, and no longer likely to mend itself: a dip needs the organiser once it rises or lasts. */
export function needsDecision(now: Date): SQL | undefined {
  const isInUse = sql`${questions.identityId} in (select id from identities where ended_at is null)`;
  const isStuck = and(isInUse, lte(questions.at, shift(now, -STUCK_AFTER_MS)));
  return and(
    eq(questions.state, "open"),
    or(ne(questions.kind, "drop"), isNotNull(questions.risingSince), isStuck),
  );
}

/** Someone who last earned longer ago than this was no longer folding. */
const FOLDING_WITHIN_MS = 7 * DAY_MS;

/** As a filter on identities: those that were folding, and whose backlog from before `time` may be yet to come. */
export function standsStillOver(time: Date): SQL | undefined {
  return and(
    isNull(identities.endedAt),
    eq(identities.wasFolding, true),
    gte(identities.settledAt, time),
    lt(identities.markRoseAt, time),
    gt(identities.markRoseAt, shift(time, -FOLDING_WITHIN_MS)),
    sql`${identities.settledAt} - ${identities.markRoseAt} >= make_interval(secs => ${STILL_MS / SECOND_MS})`,
  );
}

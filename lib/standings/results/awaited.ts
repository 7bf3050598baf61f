import { and, eq, gt, isNull, lt, lte, not, type SQL } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { identities } from "@/db/schema/ledger";
import { questions } from "@/db/schema/replay";
import { participants } from "@/db/schema/roster";
import { shift } from "@/lib/core/time";
import { nameAll } from "@/lib/league/participants/roster";
import { isAsked, standsStillOver } from "@/lib/ledger/questions";
import { monthEnd, monthStart, type Month } from "@/lib/scoring/calendar";
import { GRACE_MS } from "@/lib/scoring/share";

async function sentence(db: Queryable, words: string, filter: SQL | undefined): Promise<string[]> {
  const people = await db
    .selectDistinct({ id: participants.id, displayName: participants.displayName })
    .from(identities)
    .innerJoin(participants, eq(participants.id, identities.participantId))
    .where(filter)
    .orderBy(participants.id);
  return people.length > 0 ? [`${words} for ${nameAll(people)}.`] : [];
}

/** What a result lacks if its month closes now, as sentences for the public. */
export async function whatIsMissing(db: Queryable, month: Month): Promise<string[]> {
  const end = monthEnd(month);
  const unsettled = lt(identities.settledAt, end);
  const inMonth = and(
    lte(questions.since, shift(end, GRACE_MS)),
    gt(questions.until, shift(monthStart(month), GRACE_MS)),
  );
  return [
    ...(await sentence(
      db,
      "No usable reading after the month's end",
      and(unsettled, isNull(identities.endedAt), not(isAsked("hold"))),
    )),
    ...(await sentence(db, "A gain on hold, not counted,", and(unsettled, isAsked("hold")))),
    ...(await sentence(
      db,
      "Far more points than the hardware can earn, counted but not checked,",
      isAsked("surge", inMonth),
    )),
  ];
}

/** What an ended month waits for. A total that stands still may be a pause, so no result mentions it. */
export async function awaitedBy(db: Queryable, month: Month): Promise<string[]> {
  return [
    ...(await whatIsMissing(db, month)),
    ...(await sentence(
      db,
      "Folding@home may be late: it has shown no new points since well before the month's end",
      standsStillOver(monthEnd(month)),
    )),
  ];
}

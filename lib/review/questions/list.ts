import { and, desc, eq, inArray, isNotNull, max, sql, type SQL } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { identities } from "@/db/schema/ledger";
import { decisions, questions } from "@/db/schema/replay";
import { hardware, participants } from "@/db/schema/roster";
import type { QuestionRow } from "@/lib/ledger/counter";
import { needsDecision } from "@/lib/ledger/questions";
import { CHOICES, type Choice } from "@/lib/scoring/replay/facts";

/** A question, with whom it concerns. */
export interface Case {
  question: QuestionRow;
  participantId: number;
  displayName: string;
  hardwareName: string;
  averagePpd: number;
  startPoints: number;
  lastReadPoints: number;
}

export type DecisionRow = typeof decisions.$inferSelect;

const DECISIONS_LISTED = 50;

async function listCases(db: Queryable, filter: SQL | undefined): Promise<Case[]> {
  const newestHardware = sql`(select hardware_id from stints where identity_id = ${identities.id} order by id desc limit 1)`;
  return db
    .select({
      question: questions,
      participantId: participants.id,
      displayName: participants.displayName,
      hardwareName: hardware.displayName,
      averagePpd: hardware.averagePpd,
      startPoints: identities.startPoints,
      lastReadPoints: identities.lastReadPoints,
    })
    .from(questions)
    .innerJoin(identities, eq(identities.id, questions.identityId))
    .innerJoin(participants, eq(participants.id, identities.participantId))
    .innerJoin(hardware, eq(hardware.id, newestHardware))
    .where(filter)
    .orderBy(questions.id);
}

export function listOpenCases(db: Queryable, now: Date): Promise<Case[]> {
  return listCases(db, needsDecision(now));
}

export async function findCase(db: Queryable, id: number): Promise<Case | undefined> {
  return (await listCases(db, eq(questions.id, id)))[0];
}

export async function standingDecision(
  db: Queryable,
  questionId: number,
): Promise<DecisionRow | undefined> {
  const [newest] = await db
    .select()
    .from(decisions)
    .where(eq(decisions.questionId, questionId))
    .orderBy(desc(decisions.id))
    .limit(1);
  return newest?.choice ? newest : undefined;
}

/** The newest decisions that stand, and so can be undone. */
export async function listDecidedCases(
  db: Queryable,
): Promise<(Case & { decision: DecisionRow })[]> {
  const newest = db
    .select({ id: max(decisions.id) })
    .from(decisions)
    .groupBy(decisions.questionId);
  const rows = await db
    .select()
    .from(decisions)
    .where(and(inArray(decisions.id, newest), isNotNull(decisions.choice)))
    .orderBy(desc(decisions.id))
    .limit(DECISIONS_LISTED);
  const cases = await listCases(
    db,
    inArray(
      questions.id,
      rows.map((row) => row.questionId),
    ),
  );
  return rows.flatMap((decision) =>
    cases
      .filter(({ question }) => question.id === decision.questionId)
      .map((found) => ({ ...found, decision })),
  );
}

/** The safest first. */
export function choicesFor({
  question: { kind, figure, before, healed },
  startPoints,
}: Case): Choice[] {
  return CHOICES[kind].filter((choice) =>
    choice === "take-back"
      ? figure === "points" && before > startPoints
      : choice !== "dismiss" || healed,
  );
}

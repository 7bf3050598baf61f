import { and, between, desc, eq, inArray, sql } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { projects } from "@/db/schema/rigs";
import { DAY_MS, HOUR_MS, SECOND_MS, shift } from "@/lib/core/time";
import type { App } from "@/lib/platform/app";
import { raiseVersion } from "@/lib/platform/write";
import { patientFor } from "@/lib/sources/patience";
import { PROJECT_LIMITS } from "./limits";

/** The projects that a snapshot named. A rig can name any number, so they are not trusted. */
export interface Sighting {
  /** Whose allowance they count against: a participant's id, or minus an entrant's. */
  ownerId: number;
  projectIds: number[];
}

interface Question {
  id: number;
  /** This one included. */
  attempts: number;
}

const PATIENCE_MS = 15 * SECOND_MS;
const MISSING_WAIT_MS = 7 * DAY_MS;
const CLAIM_LOCK = 0x70726f6a;

async function openQuestions(db: Queryable, ids: number[], now: Date): Promise<Question[]> {
  const { id, attempts, askedAt, askAgainAt } = projects;
  const rows = await db
    .select({ id, attempts, askedAt, askAgainAt })
    .from(projects)
    .where(inArray(id, ids));
  return ids.flatMap((id) => {
    const row = rows.find((candidate) => candidate.id === id);
    if (!row) return { id, attempts: 1 };
    // A clock that once ran ahead must not put the next try off for years.
    const isDue = row.askAgainAt && (row.askAgainAt <= now || row.askedAt > shift(now, DAY_MS));
    return isDue ? { id, attempts: row.attempts + 1 } : [];
  });
}

async function allowance(db: Queryable, ownerId: number, now: Date): Promise<number> {
  const askedWithin = (spanMs: number): ReturnType<typeof between> =>
    between(projects.askedAt, shift(now, -spanMs), shift(now, spanMs));
  const bySite = await db.$count(projects, askedWithin(HOUR_MS));
  const byOwner = await db.$count(
    projects,
    and(eq(projects.askedFor, ownerId), askedWithin(DAY_MS)),
  );
  const { perSnapshot, perHour, perParticipantDay } = PROJECT_LIMITS;
  return Math.max(0, Math.min(perSnapshot, perHour - bySite, perParticipantDay - byOwner));
}

/**
 * Records each question as failed before it is asked. So no other instance asks it too, and one
 * that is cut short is asked again: after an hour, then two, and so on up to a week.
 */
function claim(app: App, ownerId: number, ids: number[]): Promise<Question[]> {
  return app.db.transaction(async (tx) => {
    await tx.execute(sql.raw(`select pg_advisory_xact_lock(${CLAIM_LOCK})`));
    const now = app.clock();
    const allowed = await allowance(tx, ownerId, now);
    if (allowed === 0) return [];
    const questions = (await openQuestions(tx, ids, now)).slice(0, allowed);
    for (const { id, attempts } of questions) {
      const askAgainAt = shift(now, Math.min(MISSING_WAIT_MS, HOUR_MS * 2 ** (attempts - 1)));
      const asked = { attempts, askedAt: now, askedFor: ownerId, askAgainAt };
      await tx
        .insert(projects)
        .values({ id, ...asked })
        .onConflictDoUpdate({ target: projects.id, set: asked });
    }
    const oldest = tx
      .select({ id: projects.id })
      .from(projects)
      .orderBy(desc(projects.askedAt))
      .offset(PROJECT_LIMITS.kept);
    await tx.delete(projects).where(inArray(projects.id, oldest));
    return questions;
  });
}

async function ask(app: App, id: number): Promise<void> {
  const reply = await app.projects.read(id, patientFor(PATIENCE_MS, false));
  if (!reply.ok) return app.log.server.debug({ project: id }, reply.failure.message);
  const text = reply.value;
  await app.db.transaction(async (tx) => {
    await tx
      .update(projects)
      .set({ text, askAgainAt: text ? null : shift(app.clock(), MISSING_WAIT_MS) })
      .where(eq(projects.id, id));
    if (text) await raiseVersion(tx, "rigs");
  });
}

/** Fetches and keeps what is not yet known of these projects. Call it once the rig has its reply. */
export async function fetchProjects(app: App, sighting: Sighting): Promise<void> {
  const ids = [...new Set(sighting.projectIds)].filter((id) => id > 0);
  try {
    // Nearly every snapshot ends here, after one look-up and no lock.
    if (ids.length === 0 || (await openQuestions(app.db, ids, app.clock())).length === 0) return;
    for (const { id } of await claim(app, sighting.ownerId, ids)) await ask(app, id);
  } catch (err) {
    app.log.server.warn({ err }, "Could not keep a project's description");
  }
}

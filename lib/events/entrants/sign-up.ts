import { and, eq } from "drizzle-orm";
import { z } from "zod";
import { claims, entrants } from "@/db/schema/entrants";
import { only } from "@/lib/core/collections";
import { findByName, optional, requiredText } from "@/lib/core/fields";
import { sha256 } from "@/lib/core/hash";
import { fieldRefusal, parseInput, Refusal } from "@/lib/core/refusal";
import { requireEvent, takesSignUps, type SiteEvent } from "@/lib/events/event";
import { scoreEntrants } from "@/lib/events/scoring/score";
import { settleEvent } from "@/lib/events/scoring/settle";
import { holdsPasskey } from "@/lib/league/roster-import/passkeys";
import { VISITOR, type Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { countAttempt } from "@/lib/platform/rate-limit";
import { requireAdmin, write, type Write } from "@/lib/platform/write";
import { AS_TYPED } from "./as-typed";
import { enter, type SignUp } from "./enter";
import { auditSubject, type Entrant } from "./find";
import { futureKey, matchNames, type Candidate, type Match } from "./match-names";

export const MAX_NAME_LENGTH = 100;
export const MAX_CONTACT_LENGTH = 200;
/** More would only bury the organiser. */
const MOST_CLAIMS = 3;

/** The name was not found as it stands, so nothing is stored until the person has chosen. */
export interface NameQuestion {
  verdict: Exclude<Match["verdict"], "found">;
  /** What a choice is about. Another name is checked afresh. */
  asked: string;
  candidates: (Candidate & { choice: string })[];
  mayKeep: boolean;
}

export interface SignedUp {
  entrantId: number;
  name: string;
  /** "waiting" for their first points, or "again" for a name that was in already. */
  status: "found" | "waiting" | "again" | "claimed";
}

/** A form cannot carry a name with a line end unchanged. */
const choiceOf = ({ key }: Candidate): string => sha256(key).slice(0, 16);

function parse(
  event: SiteEvent,
  input: unknown,
): { name: string; choice: string | null; group: number | null; contact: string | null } {
  const { name, contact, group, intent, asked } = parseInput(
    z.object({
      name: requiredText(event.traits.nameLabel, MAX_NAME_LENGTH),
      contact: optional(requiredText("Contact", MAX_CONTACT_LENGTH)),
      group: optional(z.string()),
      intent: optional(z.string()),
      asked: optional(z.string()),
    }),
    input,
  );
  const chooses = event.groups.length > 0 && event.grouping === "chosen";
  const chosen = findByName(
    event.groups.map((name, place) => ({ name, place })),
    group ?? "",
  );
  if (chooses && !chosen) throw fieldRefusal("INVALID", "group", "Choose your group.");
  return {
    name,
    contact,
    group: chooses ? (chosen?.place ?? null) : null,
    choice: (asked ?? name) === name ? intent : null,
  };
}

/** Nobody can prove that a name is theirs, so a second sign-up changes nothing by itself. */
async function claim(
  { tx, now }: Write,
  event: SiteEvent,
  entrant: Entrant,
  { group, contact }: SignUp,
): Promise<SignedUp["status"]> {
  // The answer must not tell whether a guess at the first contact was right.
  const status =
    contact !== null || (group !== null && group !== entrant.group) ? "claimed" : "again";
  const wanted = { contact, group: event.groups[group ?? -1] ?? null };
  const isSame =
    (contact ?? entrant.contact) === entrant.contact && (group ?? entrant.group) === entrant.group;
  const open = await tx.select().from(claims).where(eq(claims.entrantId, entrant.id));
  if (
    !isSame &&
    open.length < MOST_CLAIMS &&
    !open.some((other) => other.contact === contact && other.group === wanted.group)
  )
    await tx.insert(claims).values({ entrantId: entrant.id, at: now, ...wanted });
  return status;
}

async function signUp(
  app: App,
  actor: Actor,
  seen: SiteEvent,
  input: unknown,
): Promise<SignedUp | NameQuestion> {
  const { name, choice, ...details } = parse(seen, input);
  const match = only(await matchNames(app.db, seen, [name]));
  const candidates = match.verdict === "similar" ? match.candidates : [];
  const picked =
    match.verdict === "found"
      ? match.candidate
      : candidates.find((candidate) => choiceOf(candidate) === choice);
  if (!picked && holdsPasskey(name))
    throw fieldRefusal(
      "INVALID",
      "name",
      "That looks like a passkey or an account key, which must stay secret. Give your name instead.",
    );
  const key = picked?.key ?? (choice === AS_TYPED ? futureKey(seen, name) : undefined);
  if (key === undefined)
    return {
      verdict: match.verdict === "found" ? "similar" : match.verdict,
      asked: name,
      candidates: candidates.map((candidate) => ({ ...candidate, choice: choiceOf(candidate) })),
      mayKeep: futureKey(seen, name) !== undefined,
    };

  return write(app, actor, async (w) => {
    const event = await requireEvent(w.tx, seen.id);
    const [id] = await enter(w, event, [{ key, ...details }]);
    const entrant = only(
      await w.tx
        .select()
        .from(entrants)
        .where(and(eq(entrants.eventId, event.id), eq(entrants.key, key))),
    );
    const who = { entrantId: entrant.id, name: picked?.name ?? entrant.name };
    if (!id) return { ...who, status: await claim(w, event, entrant, { key, ...details }) };
    await scoreEntrants(w.tx, event, [id], "change");
    await settleEvent(w, event, ["The organiser added an entrant."]);
    w.audit({ action: "entrant.create", subject: auditSubject({ event, entrant }) });
    return { ...who, status: picked ? "found" : "waiting" };
  });
}

/** `client` is the caller's address. */
export async function signUpSelf(
  app: App,
  client: string,
  eventId: number,
  input: unknown,
): Promise<SignedUp | NameQuestion> {
  await countAttempt(app, "event sign-up", client);
  const event = await requireEvent(app.db, eventId);
  if (!takesSignUps(event, app.clock()))
    throw new Refusal(
      "CONFLICT",
      event.entry === "sign-up"
        ? "This event has ended, so sign-up is closed."
        : "This event needs no sign-up.",
    );
  return signUp(app, VISITOR, event, input);
}

/** Also after the end, for someone who was forgotten. */
export async function addEntrant(
  app: App,
  actor: Actor,
  eventId: number,
  input: unknown,
): Promise<SignedUp | NameQuestion> {
  requireAdmin(actor);
  return signUp(app, actor, await requireEvent(app.db, eventId), input);
}

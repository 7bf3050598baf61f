import { and, eq, isNotNull } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { entrants } from "@/db/schema/entrants";
import { findByName, isPrintable } from "@/lib/core/fields";
import { formatList } from "@/lib/core/format";
import { Refusal } from "@/lib/core/refusal";
import { requireEvent, type SiteEvent } from "@/lib/events/event";
import { scoreAllAgain } from "@/lib/events/scoring/roll";
import { settleEvent } from "@/lib/events/scoring/settle";
import { shownName } from "@/lib/events/shown-name";
import { hidePasskeys, holdsPasskey, isScientific } from "@/lib/league/roster-import/passkeys";
import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { requireAdmin, write } from "@/lib/platform/write";
import { enter, type SignUp } from "./enter";
import { futureKey, matchNames, type Match } from "./match-names";
import type { SheetSignUp } from "./read-sheet";
import { MAX_CONTACT_LENGTH, MAX_NAME_LENGTH } from "./sign-up";

export const IMPORT_OUTCOMES = ["refused", "corrected", "waiting", "known", "found"] as const;

export interface PlannedRow {
  line: number;
  typed: string;
  outcome: (typeof IMPORT_OUTCOMES)[number];
  note: string;
  signUp?: SignUp;
}

type Verdict = Pick<PlannedRow, "outcome" | "note"> & { key?: string };

const refused = (note: string): Verdict => ({ outcome: "refused", note });

function judge(event: SiteEvent, typed: string, match: Match): Verdict {
  if (match.verdict === "found") return { outcome: "found", note: "", key: match.candidate.key };
  if (match.verdict === "similar") {
    const [only, ...others] = match.candidates;
    if (only && others.length === 0)
      return { outcome: "corrected", note: `Entered as ${shownName(only.name)}.`, key: only.key };
    const names = match.candidates.map(
      ({ name, key }) => shownName(name) + (name === key ? "" : ` (ID ${key})`),
    );
    return refused(`Several fit: ${formatList(names)}. Add the right one by hand.`);
  }
  if (holdsPasskey(typed))
    return refused("That looks like a passkey or an account key, not a name.");
  if (isScientific(typed))
    return refused("The spreadsheet has turned this name into a number. Add it by hand.");
  if (typed.length > MAX_NAME_LENGTH)
    return refused(`A name has at most ${MAX_NAME_LENGTH} characters.`);
  const key = futureKey(event, typed);
  return key
    ? { outcome: "waiting", note: "", key }
    : refused("Not in the team’s list. Give their user ID, or add them once they have joined.");
}

/** What importing each row would do. It changes nothing. */
export async function planImport(
  db: Queryable,
  event: SiteEvent,
  rows: SheetSignUp[],
): Promise<PlannedRow[]> {
  const matches = await matchNames(
    db,
    event,
    rows.map(({ name }) => (isPrintable(name) ? name : "")),
  );
  const known = await db
    .select({ key: entrants.key })
    .from(entrants)
    .where(and(eq(entrants.eventId, event.id), isNotNull(entrants.signedUpAt)));
  const taken = new Set(known.map(({ key }) => key));
  const groups = event.groups.map((name, place) => ({ name, place }));
  return rows.map(({ line, name, group: groupName, contact }, index) => {
    const group = findByName(groups, groupName)?.place ?? null;
    const { key, ...verdict } = !isPrintable(name + contact)
      ? refused("It holds a control character. Retype it.")
      : groupName && groups.length > 0 && group === null
        ? refused(`The event has no group “${hidePasskeys(groupName).slice(0, 40)}”.`)
        : judge(event, name, matches[index] ?? { verdict: "missing" });
    const row = {
      line,
      typed: (verdict.outcome === "refused" ? hidePasskeys(name) : name).slice(0, MAX_NAME_LENGTH),
      ...verdict,
    };
    if (key === undefined) return row;
    if (taken.has(key)) return { ...row, outcome: "known", note: "" };
    taken.add(key);
    return {
      ...row,
      signUp: {
        key,
        group,
        contact: [...hidePasskeys(contact)].slice(0, MAX_CONTACT_LENGTH).join("") || null,
      },
    };
  });
}

/** Enters all that can be entered, and returns how many. The event's job then scores them. */
export async function importSignUps(
  app: App,
  actor: Actor,
  eventId: number,
  rows: SheetSignUp[],
): Promise<number> {
  requireAdmin(actor);
  return write(app, actor, async (w) => {
    const event = await requireEvent(w.tx, eventId);
    if (event.closedAt)
      throw new Refusal("CONFLICT", "This event has closed. Add anyone who was forgotten by hand.");
    const signUps = (await planImport(w.tx, event, rows)).flatMap(({ signUp }) => signUp ?? []);
    const { length } = await enter(w, event, signUps);
    await scoreAllAgain(w.tx, eventId);
    await settleEvent(w, event);
    w.audit({ action: "entrants.import", subject: event.name, after: { entrants: length } });
    return length;
  });
}

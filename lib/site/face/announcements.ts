import { z } from "zod";
import type { Queryable } from "@/db/client";
import { mergeEdit } from "@/lib/core/edits";
import { optional, optionalParagraphs, requiredText } from "@/lib/core/fields";
import { fieldRefusal, found, parseInput, Refusal } from "@/lib/core/refusal";
import { dayOf } from "@/lib/core/time";
import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { readStored, store } from "@/lib/platform/settings/store";
import { requireAdmin, write } from "@/lib/platform/write";

const KEY = "announcements";
/** These two bound the public page, and what the home page has to load. */
const MOST_KEPT = 30;
const MAX_TEXT_LENGTH = 1500;

const day = (label: string): z.ZodType<string | null, unknown> =>
  optional(z.iso.date(`${label} must be a date, such as 2031-03-25.`));

const announcementSchema = z.object({
  title: requiredText("Headline", 100),
  text: optionalParagraphs("Message", MAX_TEXT_LENGTH),
  startsOn: day("First day"),
  endsOn: day("Last day"),
});

export interface Announcement {
  id: number;
  title: string;
  /** Markdown. */
  text: string | null;
  /** The first and the last UTC day on which it shows. */
  startsOn: string;
  endsOn: string | null;
}

interface Board {
  /** An id is never used again, so a stale form cannot reach another announcement. */
  lastId: number;
  items: Announcement[];
}

async function loadBoard(db: Queryable): Promise<Board> {
  return (await readStored<Board>(db, KEY)) ?? { lastId: 0, items: [] };
}

export function stateOf(
  { startsOn, endsOn }: Announcement,
  now: Date,
): "scheduled" | "showing" | "ended" {
  if (dayOf(now) < startsOn) return "scheduled";
  return endsOn && endsOn < dayOf(now) ? "ended" : "showing";
}

/** Newest first. */
export async function listAnnouncements(db: Queryable): Promise<Announcement[]> {
  const { items } = await loadBoard(db);
  return items.toSorted((a, b) => b.startsOn.localeCompare(a.startsOn) || b.id - a.id);
}

export async function currentAnnouncements({ db, clock }: App): Promise<Announcement[]> {
  return (await listAnnouncements(db)).filter((item) => stateOf(item, clock()) === "showing");
}

/** Adds one, or with `id` changes it. */
export async function saveAnnouncement(
  app: App,
  actor: Actor,
  input: Record<string, unknown>,
  id?: number,
): Promise<Announcement> {
  requireAdmin(actor);
  return write(app, actor, async ({ tx, now, audit }) => {
    const { lastId, items } = await loadBoard(tx);
    const before = id
      ? found(
          items.find((item) => item.id === id),
          "announcement",
        )
      : undefined;
    const parsed = parseInput(announcementSchema, mergeEdit(input, before ?? {}));
    const startsOn = parsed.startsOn ?? before?.startsOn ?? dayOf(now);
    if (parsed.endsOn && parsed.endsOn < startsOn)
      throw fieldRefusal(
        "INVALID",
        "endsOn",
        "The last day is before the first. Choose a later one, or leave it blank.",
      );
    if (!before && items.length >= MOST_KEPT)
      throw new Refusal(
        "CONFLICT",
        `The site keeps ${MOST_KEPT} announcements. Delete an old one, then post this again.`,
      );
    const after = { ...parsed, startsOn, id: id ?? lastId + 1 };
    await store(tx, KEY, {
      lastId: Math.max(lastId, after.id),
      items: [...items.filter((item) => item !== before), after],
    } satisfies Board);
    const action = before ? "announcement.update" : "announcement.create";
    audit({ action, subject: after.title, before, after });
    return after;
  });
}

export async function deleteAnnouncement(app: App, actor: Actor, id: number): Promise<void> {
  requireAdmin(actor);
  await write(app, actor, async ({ tx, audit }) => {
    const { lastId, items } = await loadBoard(tx);
    const before = found(
      items.find((item) => item.id === id),
      "announcement",
    );
    await store(tx, KEY, {
      lastId,
      items: items.filter((item) => item !== before),
    } satisfies Board);
    audit({ action: "announcement.delete", subject: before.title, before });
  });
}

import { and, eq, isNotNull } from "drizzle-orm";
import { z } from "zod";
import type { Queryable } from "@/db/client";
import { entrants } from "@/db/schema/entrants";
import { seriesLinks } from "@/db/schema/events";
import { groupBy } from "@/lib/core/collections";
import { idField } from "@/lib/core/fields";
import { fieldRefusal, found, parseInput } from "@/lib/core/refusal";
import { auditSubject, findEntrant, type Entered } from "@/lib/events/entrants/find";
import type { SiteEvent } from "@/lib/events/event";
import { ERASED_NAME } from "@/lib/events/words";
import { looseKey } from "@/lib/league/roster-import/columns";
import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { requireAdmin, write } from "@/lib/platform/write";
import { findSeries } from "./edit";
import { accountOf, listPlaced, loadLinks, type SeriesEntrant } from "./table";

/** One name at one project, by its best placing. */
export interface Account extends SeriesEntrant {
  project: string;
  /** Where two can have the same name. */
  idAtProject: string | null;
  /** Its project's address, since two projects may be called the same. */
  url: string;
  person: string;
}

export interface Linking {
  accounts: Account[];
  /** The names of each linked person. The first stands for them. */
  linked: Account[][];
  /** Pairs at different projects that look alike. Anyone can take any name, so only the organiser links them. */
  likely: [Account, Account][];
}

const MOST_SUGGESTED = 30;

export async function loadLinking(
  db: Queryable,
  seriesId: number,
  rounds: SiteEvent[],
): Promise<Linking> {
  const links = await loadLinks(db, seriesId);
  const byAccount = new Map<string, Account>();
  for (const event of rounds)
    for (const entrant of await listPlaced(db, event, { scorersOnly: false })) {
      const { account } = entrant;
      if (!byAccount.has(account))
        byAccount.set(account, {
          ...entrant,
          project: event.source.project,
          idAtProject: event.traits.hasIds ? entrant.key : null,
          url: event.source.url,
          person: links.get(account) ?? account,
        });
    }
  const accounts = [...byAccount.values()];
  const people = groupBy(
    accounts.filter(({ account }) => links.has(account)),
    ({ person }) => person,
  );
  const namesakes = groupBy(
    accounts.filter(({ name }) => name !== ERASED_NAME && looseKey(name)),
    ({ name }) => looseKey(name),
  );
  const likely = [...namesakes.values()].flatMap(([first, ...others]) =>
    others.flatMap((other): [Account, Account][] =>
      first && other.person !== first.person && other.url !== first.url ? [[first, other]] : [],
    ),
  );
  return {
    accounts,
    linked: [...people]
      .map(([person, own]) =>
        own.toSorted((a, b) => Number(b.account === person) - Number(a.account === person)),
      )
      .sort(([a], [b]) => (a?.name ?? "").localeCompare(b?.name ?? "", "en")),
    likely: likely.slice(0, MOST_SUGGESTED),
  };
}

async function findAccount(
  tx: Queryable,
  seriesId: number,
  entrantId: number,
  field: string,
): Promise<Entered & { account: string }> {
  const entered = await findEntrant(tx, entrantId);
  if (entered?.event.seriesId !== seriesId)
    throw fieldRefusal("INVALID", field, "Choose a name from this series.");
  return { ...entered, account: accountOf(entered.event, entered.entrant.key) };
}

/** Makes one person of these accounts and of all that are linked with them. */
async function join(
  tx: Queryable,
  seriesId: number,
  links: Map<string, string>,
  given: string[],
  person: string,
): Promise<void> {
  const people = given.map((account) => links.get(account) ?? account);
  const accounts = new Set([
    ...people,
    ...[...links].flatMap(([account, owner]) => (people.includes(owner) ? account : [])),
  ]);
  await tx
    .insert(seriesLinks)
    .values([...accounts].map((account) => ({ seriesId, account, person })))
    .onConflictDoUpdate({ target: [seriesLinks.seriesId, seriesLinks.account], set: { person } });
}

/** Keeps an event's sign-ups linked when their project turns out to have another address. */
export async function carryLinks(tx: Queryable, event: SiteEvent, url: string): Promise<void> {
  const { seriesId, source } = event;
  if (seriesId === null || url === source.url) return;
  const signUps = await tx
    .select({ key: entrants.key })
    .from(entrants)
    .where(and(eq(entrants.eventId, event.id), isNotNull(entrants.signedUpAt)));
  let links = await loadLinks(tx, seriesId);
  for (const { key } of signUps) {
    const old = accountOf(event, key);
    const person = links.get(old);
    if (!person) continue;
    const moved = accountOf({ ...event, source: { ...source, url } }, key);
    await join(tx, seriesId, links, [old, moved], person === old ? moved : person);
    links = await loadLinks(tx, seriesId);
  }
}

const pairSchema = z.object({
  first: idField("Choose a name."),
  second: idField("Choose a name."),
});

/** Says that two entrants are one person or team. The table shows the first one's name. */
export async function linkNames(
  app: App,
  actor: Actor,
  seriesId: number,
  input: unknown,
): Promise<void> {
  requireAdmin(actor);
  const ids = parseInput(pairSchema, input);
  await write(app, actor, async ({ tx, audit }) => {
    const { name } = found(await findSeries(tx, seriesId), "series");
    const [first, second] = [
      await findAccount(tx, seriesId, ids.first, "first"),
      await findAccount(tx, seriesId, ids.second, "second"),
    ];
    const links = await loadLinks(tx, seriesId);
    const people = [first, second].map(({ account }) => links.get(account) ?? account);
    if (people[0] === people[1])
      throw fieldRefusal(
        "INVALID",
        "second",
        "These two count as one already. Choose another name.",
      );
    await join(tx, seriesId, links, [first.account, second.account], first.account);
    audit({
      action: "series.link",
      subject: name,
      after: { names: [auditSubject(first), auditSubject(second)] },
    });
  });
}

/** Parts all the names that are linked with this entrant's. */
export async function unlinkNames(
  app: App,
  actor: Actor,
  seriesId: number,
  entrantId: number,
): Promise<void> {
  requireAdmin(actor);
  await write(app, actor, async ({ tx, audit }) => {
    const { name } = found(await findSeries(tx, seriesId), "series");
    const entered = await findAccount(tx, seriesId, entrantId, "entrant");
    const person = found((await loadLinks(tx, seriesId)).get(entered.account), "link");
    await tx
      .delete(seriesLinks)
      .where(and(eq(seriesLinks.seriesId, seriesId), eq(seriesLinks.person, person)));
    audit({ action: "series.unlink", subject: name, before: { names: [auditSubject(entered)] } });
  });
}

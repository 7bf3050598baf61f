import { eq, sql } from "drizzle-orm";
import { categories, hardware, multiplierHistory, teams } from "@/db/schema/roster";
import { addAccount, findAccountByName } from "@/lib/access/accounts";
import { groupBy } from "@/lib/core/collections";
import { nameKey } from "@/lib/core/fields";
import { listCategories } from "@/lib/league/categories/queries";
import { insertChunks } from "@/lib/platform/insert";
import type { Write } from "@/lib/platform/write";
import { monthEnd } from "@/lib/scoring/calendar";
import type { Catalogue } from "./catalogue";
import type { Row } from "./staging";
import type { SourceStandings } from "./standings";

/** Makes room for teams as they are. Returns what it had to change. */
async function fitCategories({ tx }: Write, catalogue: Catalogue): Promise<string[]> {
  const current = [...catalogue.people.items.values()].filter(
    (person) => !catalogue.people.gone.has(person.id),
  );
  const existing = await listCategories(tx);
  const notes: string[] = [];
  for (const [key, members] of groupBy(current, (person) => person.categoryKey)) {
    const slots = Math.max(
      ...[...groupBy(members, (person) => person.team.id).values()].map((team) => team.length),
    );
    const category = existing.find((candidate) => candidate.key === key);
    if (category && category.slots >= slots) continue;
    if (category) await tx.update(categories).set({ slots }).where(eq(categories.key, key));
    else
      await tx
        .insert(categories)
        .values({ key, name: key, slots, position: existing.length + notes.length });
    notes.push(`${key} now has ${slots} slots, to fit the teams as they are.`);
  }
  return notes;
}

export async function writeCatalogue(
  w: Write,
  catalogue: Catalogue,
  results: SourceStandings[],
): Promise<string[]> {
  const { tx, now } = w;
  const items = [...catalogue.hardware.items.values()];
  const isGone = (id: number): boolean => catalogue.hardware.gone.has(id);
  await insertChunks(
    tx,
    hardware,
    items.map((item) => ({
      ...item,
      nameKey: nameKey(item.name),
      deletedAt: isGone(item.id) ? now : null,
    })),
  );
  const history = items
    .filter((item) => !isGone(item.id))
    .map(({ id, multiplier, averagePpd }) => ({ hardwareId: id, at: now, multiplier, averagePpd }));
  await insertChunks(tx, multiplierHistory, history);

  const teamRows = [...catalogue.teams.items.values()].map((team) => {
    const played = results.filter((result) =>
      result.teams.some((entry) => entry.team.id === team.id),
    );
    const lastMonth = played.at(-1)?.month;
    const createdAt = new Date(played[0]?.savedAt ?? now);
    const deletedAt = catalogue.teams.gone.has(team.id)
      ? lastMonth
        ? monthEnd(lastMonth)
        : createdAt
      : null;
    return { ...team, nameKey: nameKey(team.name), createdAt, deletedAt };
  });
  await insertChunks(tx, teams, teamRows);
  return fitCategories(w, catalogue);
}

/** The dump does not say when a team began, but it was there when its first member was. */
export async function backdateTeams({ tx }: Write): Promise<void> {
  await tx.execute(
    sql`update teams set created_at = least(created_at, (select min(joined_at) from memberships where team_id = teams.id))`,
  );
}

export async function writeAccounts(w: Write, rows: Row[]): Promise<string[]> {
  const notes: string[] = [];
  for (const { user_name: name, user_password_hash: passwordHash, roles } of rows) {
    if (!name || !passwordHash) continue;
    if (await findAccountByName(w.tx, name))
      notes.push(`The account ${name} exists here already, and keeps its password.`);
    else
      await addAccount(w, {
        name,
        passwordHash,
        role: /[{,"]admin["},]/i.test(roles ?? "") ? "admin" : "read-only",
      });
  }
  return notes;
}

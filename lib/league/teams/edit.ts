import { eq } from "drizzle-orm";
import { z } from "zod";
import type { Queryable } from "@/db/client";
import { memberships, teams } from "@/db/schema/roster";
import { only } from "@/lib/core/collections";
import { mergeEdit } from "@/lib/core/edits";
import {
  keyAfterRenaming,
  nameKey,
  optional,
  optionalLink,
  optionalParagraphs,
  requiredText,
} from "@/lib/core/fields";
import { fieldRefusal, found, parseGiven, parseInput, Refusal } from "@/lib/core/refusal";
import { COLOUR_NAMES, EMBLEM_NAMES } from "@/lib/core/team-look";
import { changeLeague } from "@/lib/league/labels";
import { listRoster, nameAll } from "@/lib/league/participants/roster";
import { asksForSlot, requireNotPromised } from "@/lib/league/requests/store";
import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { requireAdmin } from "@/lib/platform/write";
import { findEditableTeam, findTeam, findTeamByName, teamColumns, type Team } from "./queries";

export const teamSchema = z.object({
  name: requiredText("Team name", 100),
  description: optionalParagraphs("Description", 1000),
  forumLink: optionalLink("Forum link"),
});

/** Blank is automatic. Absent stays as it is, since the folding-stats API knows neither. */
const lookSchema = z.object({
  colour: optional(z.enum(COLOUR_NAMES, "Choose one of the colours shown.")),
  emblem: optional(z.enum(EMBLEM_NAMES, "Choose one of the emblems shown.")),
});

async function checkName(db: Queryable, name: string, ownId?: number): Promise<void> {
  const rival = await findTeamByName(db, name);
  if (rival && rival.id !== ownId) {
    throw fieldRefusal(
      "DUPLICATE",
      "name",
      `A team named “${rival.name}” already exists. Choose another name.`,
      [rival.id],
    );
  }
}

export async function createTeam(app: App, actor: Actor, rawInput: unknown): Promise<Team> {
  requireAdmin(actor);
  const input = parseInput(teamSchema.extend(lookSchema.shape), rawInput);
  return changeLeague(app, actor, async ({ tx, now, audit }) => {
    await checkName(tx, input.name);
    const values = { ...input, nameKey: nameKey(input.name), createdAt: now };
    const team = only(await tx.insert(teams).values(values).returning(teamColumns));
    audit({ action: "team.create", subject: team.name, after: { ...team, ...input } });
    return team;
  });
}

export async function updateTeam(
  app: App,
  actor: Actor,
  id: number,
  rawInput: unknown,
): Promise<Team> {
  requireAdmin(actor);
  return changeLeague(app, actor, async ({ tx, audit }) => {
    const before = found(await findEditableTeam(tx, id), "team");
    const merged = mergeEdit(rawInput, before);
    const input = { ...parseInput(teamSchema, merged), ...parseGiven(lookSchema, merged) };
    await checkName(tx, input.name, id);
    const values = { ...input, nameKey: keyAfterRenaming(before.name, input.name) };
    const after = only(
      await tx.update(teams).set(values).where(eq(teams.id, id)).returning(teamColumns),
    );
    audit({ action: "team.update", subject: after.name, before, after: { ...before, ...input } });
    return after;
  });
}

export async function deleteTeam(app: App, actor: Actor, id: number): Promise<void> {
  requireAdmin(actor);
  await changeLeague(app, actor, async ({ tx, now, audit }) => {
    const before = found(await findTeam(tx, id), "team");
    const members = await listRoster(tx, eq(memberships.teamId, id));
    if (members.length > 0) {
      const message = `${before.name} still has ${nameAll(members)}. Move or retire them first.`;
      throw new Refusal("IN_USE", message, { relatedIds: members.map((member) => member.id) });
    }
    await requireNotPromised(
      tx,
      before.name,
      (request) => asksForSlot(request) && request.after.team.id === id,
    );
    await tx.update(teams).set({ deletedAt: now }).where(eq(teams.id, id));
    audit({ action: "team.delete", subject: before.name, before });
  });
}

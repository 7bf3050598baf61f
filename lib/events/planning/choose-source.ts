import { sql } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { sources } from "@/db/schema/sources";
import { only } from "@/lib/core/collections";
import { nameKey } from "@/lib/core/fields";
import { formatList } from "@/lib/core/format";
import { fieldRefusal } from "@/lib/core/refusal";
import type { App } from "@/lib/platform/app";
import { numberInTeamLink } from "@/lib/platform/settings/schema";
import type { ListAddress, ListClient, ListLabel } from "@/lib/sources/lists/types";
import { personIsWaiting } from "@/lib/sources/patience";
import type { Patience } from "@/lib/sources/types";
import type { EventFields } from "./fields";

/** What one request to a project can carry. */
const MOST_TEAMS = 100;

export interface ChosenSource {
  list: ListAddress;
  label: ListLabel;
}

/** Undefined unless it is nothing but numbers, or links to teams. */
function teamNumbers(typed: string, areSeveral: boolean): number[] | undefined {
  const parts = areSeveral ? typed.split(/[\s,;]+/).filter(Boolean) : [typed];
  const numbers = parts.map((part) => String(numberInTeamLink(part)));
  return numbers.every((text) => /^\d{1,9}$/.test(text))
    ? [...new Set(numbers.map(Number))]
    : undefined;
}

async function findTeam(
  client: ListClient,
  url: string,
  name: string,
  patience: Patience,
): Promise<number> {
  const reply = await client.findTeams?.(url, name, patience);
  if (!reply) throw fieldRefusal("INVALID", "team", "Give the team’s number, such as 223518.");
  if (!reply.ok)
    throw fieldRefusal(
      "UPSTREAM_FAILED",
      "team",
      `${reply.failure.message} Check its address. If it is only down, give the team’s ID.`,
    );
  const exact = reply.value.filter((team) => nameKey(team.name) === nameKey(name));
  const [team, ...others] = exact.length > 0 ? exact : reply.value;
  if (team && others.length === 0) return team.id;
  const choices = [team ?? [], others].flat().map(({ id, name }) => `${name} (ID ${id})`);
  const message = team
    ? `Several teams match: ${formatList(choices, 8)}. Type the ID of yours.`
    : "The project has no team with that in its name. Try a shorter part of it, or its ID.";
  throw fieldRefusal("INVALID", "team", message);
}

/** Asks the service where it can be asked, so call it before `write()`. */
export async function chooseSource(
  app: App,
  { kind, url: typedUrl, team, entry }: Pick<EventFields, "kind" | "url" | "team" | "entry">,
): Promise<ChosenSource> {
  const client = app.lists[kind];
  const patience = personIsWaiting();
  const url = client.projectUrl ? client.projectUrl(typedUrl ?? "") : "";
  if (url === undefined)
    throw fieldRefusal(
      "INVALID",
      "url",
      "Choose a project, or type its address, such as https://example.org/project/.",
    );
  const of = entry === "teams" ? "teams" : "members";
  if (of === "members" && /[,;]/.test(team) && (teamNumbers(team, true)?.length ?? 0) > 1)
    throw fieldRefusal(
      "INVALID",
      "team",
      "Give one team, or under “Who competes” choose whole teams.",
    );
  const teams =
    teamNumbers(team, of === "teams") ??
    (of === "members" ? [await findTeam(client, url, team, patience)] : []);
  if (of === "teams" && (teams.length < 2 || teams.length > MOST_TEAMS))
    throw fieldRefusal(
      "INVALID",
      "team",
      `Give the numbers of 2 to ${MOST_TEAMS} teams, with commas between them.`,
    );
  const list: ListAddress = { kind, url, of, teams: teams.sort((a, b) => a - b) };
  const label = await client.label(list, patience);
  if (!label.ok) {
    const { kind, message } = label.failure;
    throw fieldRefusal("INVALID", kind === "not-found" ? "team" : "url", message);
  }
  return { list: { ...list, url: label.value.url }, label: label.value };
}

/** Its id. Events on the same list share one source. */
export async function followSource(tx: Queryable, { list, label }: ChosenSource): Promise<number> {
  const { kind, url, of, teams } = list;
  const teamName = (of === "members" && label.teams[teams[0] ?? 0]) || null;
  const rows = await tx
    .insert(sources)
    .values({ ...list, key: `${kind} ${url} ${of} ${teams}`, project: label.project, teamName })
    .onConflictDoUpdate({
      target: sources.key,
      // A project that is down gives no names, and those that we have are better.
      set:
        Object.keys(label.teams).length > 0
          ? { project: label.project, teamName }
          : { key: sql`excluded.key` },
    })
    .returning({ id: sources.id });
  return only(rows).id;
}

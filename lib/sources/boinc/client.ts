import { formatList } from "@/lib/core/format";
import { sha256 } from "@/lib/core/hash";
import { failed, ListFailure } from "@/lib/sources/lists/download";
import type { ListAddress, ListClient, ListLabel, Project, Rows } from "@/lib/sources/lists/types";
import type { Lookup, Patience } from "@/lib/sources/types";
import {
  findDeleted,
  projectUrl,
  readConfig,
  readMembers,
  readProjectList,
  readTeams,
  searchTeams,
} from "./web-rpc";

function lookup<T>(work: Promise<T>): Promise<Lookup<T>> {
  return work.then((value) => ({ ok: true, value }), failed);
}

/** "No such team" is an answer too. */
function isAnswer(reply: Lookup<unknown>): boolean {
  return reply.ok || reply.failure.kind === "not-found";
}

const NO_PROJECT = new ListFailure(
  "malformed",
  "There is no BOINC project at this address (HTTP 404).",
);

interface Asked<T> {
  url: string;
  project?: string;
  reply: Lookup<T>;
  /** The address has neither page, which an outage does not explain. */
  isNoProject?: boolean;
}

/**
 * Asks at the address that the project names for requests, so that all its addresses come to one.
 * If that fails, asks at the given one.
 */
async function askProject<T>(
  given: string,
  patience: Patience,
  ask: (url: string) => Promise<T>,
): Promise<Asked<T>> {
  let missingPages = 0;
  const noteMissing = (error: unknown): never => {
    if (error instanceof ListFailure && error.status === 404) missingPages += 1;
    throw error;
  };
  const config = await lookup(readConfig(given, patience).catch(noteMissing));
  const { name: project, url = given } = config.ok ? config.value : ({} as Partial<Project>);
  const reply = await lookup(ask(url).catch(noteMissing));
  if (missingPages === 2) return { url, reply: failed(NO_PROJECT), isNoProject: true };
  if (isAnswer(reply) || url === given) return { url, project, reply };
  return { url: given, project, reply: await lookup(ask(given)) };
}

async function label(
  { url: given, teams }: ListAddress,
  patience: Patience,
): Promise<Lookup<ListLabel>> {
  const {
    url,
    project = new URL(given).host,
    reply,
    isNoProject,
  } = await askProject(given, patience, (url) => readTeams(url, teams, patience));
  if (isNoProject) return failed(NO_PROJECT);
  // A project that is down today may well be up at the start.
  if (!isAnswer(reply)) return { ok: true, value: { url, project, teams: {} } };
  const names = Object.fromEntries((reply.ok ? reply.value : []).map(({ id, name }) => [id, name]));
  const unknown = teams.filter((id) => !(id in names)).map(String);
  return unknown.length > 0
    ? failed(
        new ListFailure("not-found", `${project} has no team with the ID ${formatList(unknown)}.`),
      )
    : { ok: true, value: { url, project, teams: names } };
}

async function readList({ url, of, teams }: ListAddress, patience: Patience): Promise<Rows | null> {
  if (of === "members") return readMembers(url, teams[0] ?? 0, patience);
  const found = await readTeams(url, teams, patience);
  if (found.length === 0)
    throw new ListFailure("not-found", "The project has none of these teams.");
  return new Map(
    found.map(({ id, name, credit }) => [String(id), { points: credit, units: null, name }]),
  );
}

export function createBoincClient(projectListUrl: string): ListClient {
  return {
    // Hashed, since job records and logs must not name a project that is still secret.
    feedOf: ({ url, of, teams }) => `boinc-${sha256(`${url} ${of} ${teams}`).slice(0, 10)}`,
    label,
    projectUrl,

    async read({ lists, now, memo, patience }) {
      try {
        const rows = [];
        for (const list of lists) rows.push(await readList(list, patience));
        return { outcome: { ok: true, value: { at: now, rows } }, memo };
      } catch (error) {
        const { quietMs, ...outcome } = failed(error);
        return { outcome, memo, quietMs };
      }
    },

    async erased({ url }, keys, patience) {
      const deleted = await lookup(findDeleted(url, keys, patience));
      return deleted.ok ? deleted.value : [];
    },

    listProjects: (patience) => lookup(readProjectList(projectListUrl, patience)),

    findTeams: async (given, name, patience) =>
      (await askProject(given, patience, (url) => searchTeams(url, name, patience))).reply,
  };
}

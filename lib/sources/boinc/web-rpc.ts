import { MINUTE_MS } from "@/lib/core/time";
import { download, ListFailure } from "@/lib/sources/lists/download";
import { MOST_NAMES, type Project, type Rows, type Team } from "@/lib/sources/lists/types";
import type { Patience } from "@/lib/sources/types";
import { creditOf, idOf, readRecords, textOf, type Fields, type Wanted } from "./xml";

// A project's public requests. None takes a key, and none is about one member. An unknown
// parameter is an error there, so they are sent exactly as they stand here.

const NAME = "The project";
/** What a project calls an account whose owner has deleted it. */
const DELETED_NAME = "deleted";
const SMALL_BYTES = 2 * 2 ** 20;
const LARGE_BYTES = 128 * 2 ** 20;
const TIMEOUT_MS = 2 * MINUTE_MS;

function ask(
  url: string,
  patience: Patience,
  maxBytes: number,
  wanted: Omit<Wanted, "name">,
  name = NAME,
): Promise<void> {
  const job = { name, url, maxBytes, timeoutMs: TIMEOUT_MS, patience, isGzip: url.endsWith(".gz") };
  return download(job, ({ chunks }) => readRecords(chunks, { name, ...wanted }));
}

async function askSmall(
  url: string,
  patience: Patience,
  wanted: Omit<Wanted, "name" | "take">,
  name?: string,
): Promise<Fields[]> {
  const records: Fields[] = [];
  await ask(
    url,
    patience,
    SMALL_BYTES,
    { ...wanted, take: (fields) => records.push(fields) },
    name,
  );
  return records;
}

/** The folder of a project's pages, from the address of any of them. Undefined if it is none. */
export function projectUrl(typed: string): string | undefined {
  const whole = /^[a-z][a-z\d+-]*:\/\//i.test(typed) ? typed : `https://${typed}`;
  if (!URL.canParse(whole) || /\s/.test(typed)) return undefined;
  const { protocol, origin, pathname } = new URL(whole);
  const folder = pathname.replace(/[^/]*\.(php|html?)$/i, "").replace(/\/*$/, "/");
  return /^https?:$/.test(protocol) ? origin + folder : undefined;
}

/** Null if the team is over the limit. A member whose figures cannot be read is left out. */
export async function readMembers(
  url: string,
  team: number,
  patience: Patience,
): Promise<Rows | null> {
  const rows: Rows = new Map();
  await ask(`${url}team_email_list.php?teamid=${team}&xml=1`, patience, LARGE_BYTES, {
    roots: ["users"],
    record: "user",
    fields: ["id", "name", "total_credit"],
    take(fields) {
      const [id, points] = [idOf(fields.id), creditOf(fields.total_credit)];
      if (id === undefined || points === undefined || rows.size > MOST_NAMES) return;
      const name = textOf(fields.name);
      // An empty name erases the one that we have, so one that cannot be read is left out.
      rows.set(String(id), {
        points,
        units: null,
        name: name === DELETED_NAME ? "" : name || undefined,
      });
    },
  });
  return rows.size > MOST_NAMES ? null : rows;
}

async function lookUp(url: string, query: string, patience: Patience): Promise<Team[]> {
  const records = await askSmall(`${url}team_lookup.php?${query}&format=xml`, patience, {
    roots: ["teams", "team"],
    record: "team",
    fields: ["id", "name", "total_credit"],
  });
  return records.flatMap((fields) => {
    const [id, credit] = [idOf(fields.id), creditOf(fields.total_credit)];
    return id === undefined || credit === undefined
      ? []
      : { id, credit, name: textOf(fields.name) || `Team ${id}` };
  });
}

/** Those of the teams that the project knows. */
export async function readTeams(url: string, ids: number[], patience: Patience): Promise<Team[]> {
  const query = ids.length === 1 ? `team_id=${ids[0]}` : `team_ids=${ids.join(",")}`;
  return (await lookUp(url, query, patience)).filter(({ id }) => ids.includes(id));
}

export function searchTeams(url: string, name: string, patience: Patience): Promise<Team[]> {
  return lookUp(url, `team_name=${encodeURIComponent(name)}`, patience);
}

/** `url` is where it takes requests, which may differ from where it was asked. */
export async function readConfig(url: string, patience: Patience): Promise<Project> {
  const [config] = await askSmall(`${url}get_project_config.php`, patience, {
    roots: ["project_config"],
    record: "project_config",
    fields: ["name", "web_rpc_url_base"],
  });
  if (!config?.name) throw new ListFailure("malformed", `${NAME} did not say what it is called.`);
  return {
    name: textOf(config.name, 100),
    url: projectUrl(textOf(config.web_rpc_url_base)) ?? url,
  };
}

/** From the project's export, which lists deleted accounts so that other sites can erase them too. */
export async function findDeleted(
  url: string,
  ids: string[],
  patience: Patience,
): Promise<string[]> {
  const asked = new Set(ids);
  const deleted: string[] = [];
  await ask(`${url}stats/user_deleted.gz`, patience, LARGE_BYTES, {
    roots: ["users"],
    record: "user",
    fields: ["id"],
    take: ({ id }) => void (asked.delete(String(idOf(id))) && deleted.push(String(idOf(id)))),
  });
  return deleted;
}

export async function readProjectList(listUrl: string, patience: Patience): Promise<Project[]> {
  const wanted = { roots: ["projects"], record: "project", fields: ["name", "url", "web_url"] };
  const projects = (await askSmall(listUrl, patience, wanted, "BOINC")).flatMap((fields) => {
    const url = projectUrl(textOf(fields.web_url) || textOf(fields.url));
    return url && fields.name ? { name: textOf(fields.name, 100), url } : [];
  });
  return projects.sort((a, b) => a.name.localeCompare(b.name, "en"));
}

import type { IncomingMessage, ServerResponse } from "node:http";
import { gzipSync } from "node:zlib";
import { escapeXml } from "@/lib/core/xml";

export const PROJECT_LIST = "project_list.php";

export type ProjectFault =
  | "maintenance"
  | "login"
  | "cut"
  | "warning"
  | { errorNumber: number }
  | { status: number; retryAfter?: string };

interface Member {
  name: string;
  /** 0 for none. */
  team: number;
  credit: number;
}

const DECLARATION = '<?xml version="1.0" encoding="ISO-8859-1" ?>\n';
const WARNING =
  "<br />\n<b>Warning</b>: Undefined index in <b>/project/html/inc/util.inc</b><br />\n";

const element = (name: string, ...content: (string | number)[]): string =>
  `<${name}>${content.join("")}</${name}>\n`;
const errorReply = (number: number): string =>
  element("error", element("error_num", number), element("error_msg", "Simulated"));

/** One BOINC project's public requests, as a stock server answers them. */
export class FakeProject {
  fault: ProjectFault | undefined;
  /** Called before each reply, so that a simulation can grant credit. */
  onRequest: () => void = () => {};
  readonly requests: { path: string; userAgent: string }[] = [];
  readonly members = new Map<number, Member>();
  /** A team keeps what was earned in it. */
  readonly teams = new Map<number, { name: string; credit: number }>();
  readonly deleted: number[] = [];

  constructor(
    readonly name: string,
    readonly url: string,
  ) {}

  earn(id: number, credit: number): void {
    const member = this.members.get(id);
    const team = member && this.teams.get(member.team);
    for (const owner of [member, team]) if (owner) owner.credit += credit;
  }

  answer({ headers }: IncomingMessage, path: string, response: ServerResponse): void {
    this.requests.push({ path, userAgent: headers["user-agent"] ?? "" });
    this.onRequest();
    const { fault } = this;
    const { pathname, searchParams } = new URL(path, "http://fake/");
    if (fault === "maintenance")
      response.end("<html><body><h1>Down for maintenance</h1></body></html>");
    else if (fault === "login") response.writeHead(302, { location: "login_form.php" }).end();
    else if (typeof fault === "object" && "status" in fault)
      response
        .writeHead(fault.status, fault.retryAfter ? { "retry-after": fault.retryAfter } : {})
        .end();
    else if (pathname === "/stats/user_deleted.gz")
      response.end(
        gzipSync(element("users", ...this.deleted.map((id) => element("user", element("id", id))))),
      );
    else {
      const data =
        typeof fault === "object"
          ? errorReply(fault.errorNumber)
          : this.data(pathname, searchParams);
      const text = (fault === "warning" ? WARNING : "") + DECLARATION + data;
      response.writeHead(data ? 200 : 404, { "content-type": "text/xml;charset=UTF-8" });
      response.end(fault === "cut" ? text.slice(0, -5) : text);
    }
  }

  private data(pathname: string, query: URLSearchParams): string {
    const record = (tag: string, [id, { name, credit }]: [number, Omit<Member, "team">]): string =>
      element(
        tag,
        element("id", id),
        element("name", escapeXml(name)),
        element("country", "Trinidad & Tobago"),
        element("total_credit", credit >= 1e9 ? credit.toExponential(14) : credit),
      );
    if (pathname === "/get_project_config.php")
      return element(
        "project_config",
        element("name", this.name),
        element("web_rpc_url_base", this.url),
      );
    if (pathname === "/team_email_list.php") {
      const team = Number(query.get("teamid"));
      const members = [...this.members].filter(([, member]) => member.team === team);
      return this.teams.has(team)
        ? element("users", members.map((each) => record("user", each)).join(""))
        : errorReply(-136);
    }
    if (pathname !== "/team_lookup.php") return "";
    const ids = (query.get("team_id") ?? query.get("team_ids"))?.split(",").map(Number);
    const wanted = query.get("team_name")?.toLowerCase() ?? "";
    const teams = [...this.teams]
      .filter(([id, { name }]) => ids?.includes(id) ?? name.toLowerCase().includes(wanted))
      .map((each) => record("team", each));
    return query.has("team_id") ? (teams[0] ?? errorReply(-136)) : element("teams", ...teams);
  }
}

/** Any number of projects, each in a folder, and BOINC's list of them. */
export class FakeBoinc {
  private readonly projects = new Map<string, FakeProject>();

  constructor(private readonly root: () => string) {}

  project(name: string): FakeProject {
    const folder = name.toLowerCase().replace(/\W+/g, "-");
    const project = this.projects.get(folder) ?? new FakeProject(name, `${this.root()}/${folder}/`);
    this.projects.set(folder, project);
    return project;
  }

  /** False if the request is for no project. */
  answer(request: IncomingMessage, response: ServerResponse): boolean {
    const [, folder = "", path = ""] = /^\/([^/]+)\/?(.*)/.exec(request.url ?? "") ?? [];
    if (folder === PROJECT_LIST) {
      const entries = [...this.projects.values()].map(({ name, url }) =>
        element("project", element("name", name), element("web_url", url)),
      );
      response.end(DECLARATION + element("projects", ...entries));
    } else this.projects.get(folder)?.answer(request, path, response);
    return folder === PROJECT_LIST || this.projects.has(folder);
  }
}

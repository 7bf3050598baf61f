import { once } from "node:events";
import { createServer, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { Readable } from "node:stream";
import type { Totals } from "@/lib/scoring/totals";
import { FakeBoinc, PROJECT_LIST } from "./boinc/fake";
import { DONOR_FILE, FakeDonorFile } from "./donor-file/fake";
import { LARS_FEED_PATH } from "./lars";
import type { Credentials } from "./types";

export interface FakeRequest extends Credentials {
  endpoint: "stats" | "bonus" | "user" | "lars" | "project";
  url: string;
}

export type Fault =
  | "html"
  | "hang"
  | "trickle"
  | "flood"
  | "disconnect"
  | { status: number; retryAfter?: string }
  | { delayMs: number }
  /** Answers with these totals instead: a stale reply, a zero or a spike. */
  | { totals: Totals }
  | { json: unknown };

const FLOOD_MEGABYTES = 100;

/** Folding@home, LARS and BOINC, on loopback, for tests, the demo and benchmarks. */
export class FakeUpstream {
  url = "";
  readonly donorFile = new FakeDonorFile();
  readonly boinc = new FakeBoinc(() => this.url);
  larsRows: unknown[] = [];
  /** The reply for each project that has a description. */
  projects = new Map<number, unknown>();
  requestCounts = { stats: 0, bonus: 0, user: 0, lars: 0, project: 0 };
  /** How much more /user/{name} reports than /stats and /bonus. */
  userSurplus: Totals = { points: 0, units: 0 };
  /** For the Date header. Null sends none. */
  clock: () => Date | null = () => new Date();
  /** Asked about every request. */
  fault: (request: FakeRequest) => Fault | undefined = () => undefined;
  /** Asked about names that `set` has not heard of. */
  fallback: (credentials: Credentials) => Totals | undefined = () => undefined;

  private readonly donors = new Map<string, Totals>();
  private readonly server = createServer((request, response) => {
    if (!this.donorFile.answer(request, response) && !this.boinc.answer(request, response))
      this.answer(request.url ?? "/", response);
  });

  static async start(): Promise<FakeUpstream> {
    const fake = new FakeUpstream();
    await once(fake.server.listen(0, "127.0.0.1"), "listening");
    fake.url = `http://127.0.0.1:${(fake.server.address() as AddressInfo).port}`;
    return fake;
  }

  /** The settings that point every outside address here. */
  get settings(): Record<string, string> {
    return {
      STATS_URL_ROOT: this.url,
      LARS_URL_ROOT: this.url,
      DISCORD_URL_ROOT: this.url,
      DONOR_FILE_URL: `${this.url}/${DONOR_FILE}`,
      BOINC_PROJECT_LIST_URL: `${this.url}/${PROJECT_LIST}`,
    };
  }

  async stop(): Promise<void> {
    this.server.closeAllConnections();
    await once(this.server.close(), "close");
  }

  totals(credentials: Credentials): Totals | undefined {
    return (
      this.donors.get(`${credentials.passkey} ${credentials.foldingName}`) ??
      this.fallback(credentials)
    );
  }

  set({ foldingName, passkey }: Credentials, totals: Totals): void {
    this.donors.set(`${passkey} ${foldingName}`, totals);
  }

  earn(credentials: Credentials, points: number, units = 1): void {
    const before = this.totals(credentials) ?? { points: 0, units: 0 };
    this.set(credentials, { points: before.points + points, units: before.units + units });
  }

  private answer(url: string, response: ServerResponse): void {
    const request = parseRequest(url);
    if (!request) return sendJson(response, 404, { error: "Not found" });
    this.requestCounts[request.endpoint] += 1;
    const fault = this.fault(request);
    const date = this.clock();
    response.sendDate = false;
    if (date) response.setHeader("date", date.toUTCString());
    const reply = (totals = this.totals(request)): void => this.reply(request, totals, response);
    if (fault === undefined) reply();
    else if (typeof fault === "string") misbehave(fault, response);
    else if ("totals" in fault) reply(fault.totals);
    else if ("delayMs" in fault) setTimeout(reply, fault.delayMs);
    else if ("json" in fault) sendJson(response, 200, fault.json);
    else {
      if (fault.retryAfter) response.setHeader("retry-after", fault.retryAfter);
      sendJson(response, fault.status, { error: "Simulated failure" });
    }
  }

  private reply(
    { endpoint, foldingName, url }: FakeRequest,
    totals: Totals | undefined,
    response: ServerResponse,
  ): void {
    if (endpoint === "lars")
      sendJson(response, 200, { folding_at_home_gpu_ppd_rank_list: this.larsRows });
    else if (endpoint === "project") {
      const project = this.projects.get(Number(url.split("/").at(-1)));
      sendJson(response, project ? 200 : 404, project ?? { error: "Not found" });
    } else if (endpoint === "bonus")
      sendJson(response, 200, totals ? [{ finished: totals.units, expired: 0, active: 1 }] : []);
    else if (!totals) sendJson(response, 404, { error: "Not found" });
    else if (endpoint === "stats")
      sendJson(response, 200, { earned: totals.points, contributed: null });
    else
      sendJson(response, 200, {
        name: foldingName,
        score: totals.points + this.userSurplus.points,
        wus: totals.units + this.userSurplus.units,
        teams: [],
      });
  }
}

function parseRequest(url: string): FakeRequest | undefined {
  const { pathname, searchParams } = new URL(url, "http://fake");
  const common = { url, passkey: searchParams.get("passkey") ?? "" };
  if (pathname === LARS_FEED_PATH) return { ...common, endpoint: "lars", foldingName: "" };
  if (/^\/project\/\d+$/.test(pathname)) return { ...common, endpoint: "project", foldingName: "" };
  if (pathname === "/bonus")
    return { ...common, endpoint: "bonus", foldingName: searchParams.get("user") ?? "" };
  const [, name, stats] = /^\/user\/([^/]+)(\/stats)?$/.exec(pathname) ?? [];
  if (!name) return undefined;
  return { ...common, endpoint: stats ? "stats" : "user", foldingName: decodeURIComponent(name) };
}

function sendJson(response: ServerResponse, status: number, body: unknown): void {
  response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(body));
}

function misbehave(fault: Extract<Fault, string>, response: ServerResponse): void {
  if (fault === "html") {
    response.writeHead(200, { "content-type": "text/html" }).end("<h1>Checking your browser</h1>");
  } else if (fault === "disconnect") {
    response.destroy();
  } else if (fault === "trickle") {
    const drip = setInterval(() => response.write(" "), 50);
    response.on("close", () => clearInterval(drip));
  } else if (fault === "flood") {
    Readable.from(Array<Buffer>(FLOOD_MEGABYTES).fill(Buffer.alloc(2 ** 20, " "))).pipe(response);
  }
}

/** A row of the LARS feed. */
export function larsRow(name: string, make: string, averagePpd: number, more: object = {}): object {
  return {
    fah_client_description: name,
    gpu_name: /\[(.+)\]/.exec(name)?.[1] ?? name,
    make,
    ppd_average_overall: averagePpd,
    ppd_samples_overall: 100,
    ...more,
  };
}

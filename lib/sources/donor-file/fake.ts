import type { IncomingMessage, ServerResponse } from "node:http";
import { gzipSync } from "node:zlib";
import type { Totals } from "@/lib/scoring/totals";
import { TEAM_FILE } from "./client";
import { formatStamp } from "./stamp";

export const DONOR_FILE = "daily_user_summary.txt";

/** "short" ends early on a whole row, and "cut" breaks off anywhere. */
export type FileFault = "html" | "cut" | "short" | { status: number };

/** Folding@home's two flat files. They change only when they are published. */
export class FakeDonorFile {
  fault: FileFault | undefined;
  /** Called before each reply, so that a simulation can publish. */
  onRequest: () => void = () => {};
  /** The status of each reply. */
  replies: number[] = [];
  readonly teamNames = new Map<number, string>();

  private readonly teams = new Map<number, Map<string, Totals>>();
  private issue: { at: Date; files: Record<string, Buffer> } | undefined;
  private readonly packed = new WeakMap<Buffer, Buffer>();

  /** Undefined takes the row out. */
  set(team: number, name: string, totals: Totals | undefined): void {
    const members = this.teams.get(team) ?? new Map<string, Totals>();
    this.teams.set(team, members);
    if (totals) members.set(name, totals);
    else members.delete(name);
  }

  earn(team: number, name: string, points: number, units = 1): void {
    const before = this.teams.get(team)?.get(name) ?? { points: 0, units: 0 };
    this.set(team, name, { points: before.points + points, units: before.units + units });
  }

  /** `moreRows` follow the donors as they are. Returns the donor file. */
  publish(at: Date, moreRows = ""): Buffer {
    let [donors, teams] = ["name\tscore\twu\tteam\n", "team\tteamname\tscore\twu\n"];
    for (const [team, members] of this.teams) {
      let [points, units] = [0, 0];
      for (const [name, totals] of members) {
        donors += `${name}\t${totals.points}\t${totals.units}\t${team}\n`;
        points += totals.points;
        units += totals.units;
      }
      teams += `${team}\t${this.teamNames.get(team) ?? `Team ${team}`}\t${points}\t${units}\n`;
    }
    const file = (text: string): Buffer => Buffer.from(`${formatStamp(at)}\n${text}`);
    const donorFile = file(donors + moreRows);
    this.issue = { at, files: { [DONOR_FILE]: donorFile, [TEAM_FILE]: file(teams) } };
    return donorFile;
  }

  /** The file as it goes over the wire. A benchmark packs it beforehand. */
  gzipped(file: Buffer): Buffer {
    const packed =
      this.packed.get(file) ?? gzipSync(file, { level: file.length > 2 ** 24 ? 6 : 1 });
    this.packed.set(file, packed);
    return packed;
  }

  /** False if the request is not for one of the files. */
  answer({ url, headers }: IncomingMessage, response: ServerResponse): boolean {
    if (url !== `/${DONOR_FILE}` && url !== `/${TEAM_FILE}`) return false;
    this.onRequest();
    const { fault, issue } = this;
    const file = issue?.files[url.slice(1)];
    const etag = `"${issue?.at.getTime()}"`;
    if (fault === "html") response.end("<!DOCTYPE html>\n<h1>Checking your browser</h1>\n");
    else if (typeof fault === "object" || !file)
      response.writeHead(typeof fault === "object" ? fault.status : 404).end();
    else if (headers["if-none-match"] === etag) response.writeHead(304).end();
    else {
      const text =
        fault === "short" ? file.subarray(0, file.indexOf("\n", file.length / 3) + 1) : file;
      const isGzip = /gzip/.test(String(headers["accept-encoding"]));
      const body = isGzip ? this.gzipped(text) : text;
      response.writeHead(200, { etag, ...(isGzip && { "content-encoding": "gzip" }) });
      response.end(fault === "cut" ? body.subarray(0, body.length / 2) : body);
    }
    this.replies.push(response.statusCode);
    return true;
  }
}

import { createHash } from "node:crypto";
import { formatTime } from "@/lib/core/format-time";
import { elapsedMs, MINUTE_MS } from "@/lib/core/time";
import { download, failed, ListFailure, type Body } from "@/lib/sources/lists/download";
import { judgeSize, type Size } from "@/lib/sources/lists/size";
import { TRAITS } from "@/lib/sources/lists/traits";
import type {
  FeedRequest,
  ListAddress,
  ListClient,
  Rows,
  Snapshot,
} from "@/lib/sources/lists/types";
import { DonorFileParser } from "./parser";

export const TEAM_FILE = "daily_team_summary.txt";
/** Eight times today's. */
const MAX_BYTES = 512 * 2 ** 20;
const TIMEOUT_MS = 10 * MINUTE_MS;
/** One file from the far future would make every later one look stale. */
const MOST_AHEAD_MS = 90 * MINUTE_MS;
/** The world returns thousands of WUs an hour. */
const BUSY_UNITS = 100;
/** More than join in a year. */
const MOST_NEW_ROWS = 100_000;

type FileMemo = {
  etag?: string;
  lastModified?: string;
  size?: Size;
  /** The WUs of the last file, those of the teams that we do not follow, and whether these had risen. */
  world?: { all: number; followed: string; others: number; isBusy: boolean };
};

function rowsOf({ teams }: DonorFileParser, list: ListAddress): Rows | null {
  return list.of === "members"
    ? (teams.get(list.teams[0] ?? -1) ?? null)
    : new Map(list.teams.flatMap((team) => [...(teams.get(team) ?? [])]));
}

/** Notes what it learns in `memo`. */
async function readFile(
  { lists, after, now, digest, onNews }: FeedRequest,
  { chunks, response }: Body,
  memo: FileMemo,
): Promise<Snapshot | null> {
  // Unasked for, it is an empty file: taken as "no news", it would have a new team ask without end.
  if (response.statusCode === 304 && after) return null;
  const parser = new DonorFileParser(
    lists[0]?.of ?? "members",
    lists.flatMap(({ teams }) => teams),
  );
  const hash = digest ? createHash("sha256") : undefined;
  for await (const chunk of chunks) {
    hash?.update(chunk);
    const wasDated = parser.at !== undefined;
    parser.push(chunk);
    if (wasDated || !parser.at) continue;
    // The first line tells a stale file, so the rest is not downloaded.
    if (after && parser.at <= after) return null;
    onNews?.();
  }
  const at = parser.end();
  if (elapsedMs(now, at) > MOST_AHEAD_MS) {
    const message = `Folding@home’s file is dated ${formatTime(at, "full")}. Check this server’s clock.`;
    throw new ListFailure("malformed", message);
  }
  const followsShort = parser.records - (memo.size?.rows ?? Infinity) > MOST_NEW_ROWS;
  const { isWhole, size } = judgeSize(memo.size, parser.records, at.getTime());
  memo.size = size;
  if (!isWhole)
    throw new ListFailure("malformed", "Folding@home’s file is much shorter than the last.");

  memo.etag = response.headers.etag;
  memo.lastModified = response.headers["last-modified"];
  const [all, others, before] = [parser.allUnits, parser.allUnits - parser.keptUnits, memo.world];
  // A new date on the same figures would put the gains of a stall into the hour in which it ends.
  if (after && before?.isBusy && before.all === all) return null;
  const followed = [...parser.teams.keys()].sort().join();
  const isBusy = before?.followed === followed && others - before.others >= BUSY_UNITS;
  memo.world = { all, followed, others, isBusy };
  return {
    at,
    rows: lists.map((list) => rowsOf(parser, list)),
    digest: hash?.digest("hex"),
    followsShort,
  };
}

/** Folding@home's donor file, and the team file beside it. */
export function createDonorFileClient(donorFileUrl: string): ListClient {
  const { service } = TRAITS.folding;
  return {
    feedOf: ({ of }) => (of === "members" ? "donor-file" : "team-file"),
    label: async () => ({ ok: true, value: { url: "", project: service, teams: {} } }),

    async read(request) {
      const { lists, after, patience } = request;
      const memo: FileMemo = { ...request.memo };
      const url = lists[0]?.of === "teams" ? new URL(TEAM_FILE, donorFileUrl).href : donorFileUrl;
      const headers = {
        ...(after && memo.etag && { "if-none-match": memo.etag }),
        ...(after && memo.lastModified && { "if-modified-since": memo.lastModified }),
      };
      try {
        const value = await download(
          { name: service, url, headers, maxBytes: MAX_BYTES, timeoutMs: TIMEOUT_MS, patience },
          (body) => readFile(request, body, memo),
        );
        return { outcome: { ok: true, value }, memo };
      } catch (error) {
        const { quietMs, ...outcome } = failed(error);
        return { outcome, memo, quietMs };
      }
    },
  };
}

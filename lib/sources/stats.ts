import { isDeepStrictEqual } from "node:util";
import { only } from "@/lib/core/collections";
import type { GetJson } from "./http";
import { briefly } from "./patience";
import { queriesFor, type Queries, type Query } from "./stats-endpoints";
import type {
  Lookup,
  Patience,
  ReadOptions,
  Reply,
  StatsClient,
  StatsEndpoint,
  UpstreamFailure,
} from "./types";

/** How often to ask: once; twice, for the higher; or until two agree, else thrice for the middle one. */
type Care = "once" | "higher" | "majority";

export function otherEndpoint(endpoint: StatsEndpoint): StatsEndpoint {
  return endpoint === "stats" ? "user" : "stats";
}

function unitsOf(rows: number[]): { units: number; unitRows?: number[] } {
  return { units: rows[0] ?? 0, unitRows: rows.length > 1 ? rows : undefined };
}

function failed(kind: UpstreamFailure["kind"], message: string): Lookup<never> {
  return { ok: false, failure: { kind, message } };
}

export function createStatsClient(
  getJson: GetJson,
  endpoint: StatsEndpoint,
  team: number,
): StatsClient {
  async function ask<T>(query: Query<T>, care: Care, patience: Patience): Promise<Lookup<T>> {
    const values: T[] = [];
    const sizeOf = (value: T): number => query.sizeOf(value);
    const isSettled = (): boolean =>
      values.length ===
      (care === "once" ? 1 : care === "higher" || new Set(values.map(sizeOf)).size === 1 ? 2 : 3);
    while (!isSettled()) {
      const reply = await getJson(query.path, query.schema, patience);
      if (!reply.ok) return reply;
      values.push(reply.value);
    }
    return {
      ok: true,
      value: only(values.sort((a, b) => sizeOf(a) - sizeOf(b)).slice(values.length > 1 ? 1 : 0)),
    };
  }

  async function read(
    from: StatsEndpoint,
    queries: Queries,
    care: Care,
    options: ReadOptions,
  ): Promise<Lookup<Reply>> {
    const reply = await ask(queries[from], care, options);
    if (!reply.ok || from === "user" || reply.value.points === options.skipUnitsAt) return reply;
    const rows = await ask(queries.bonus, care, options);
    // Points never wait for WUs.
    return rows.ok ? { ok: true, value: { ...reply.value, ...unitsOf(rows.value) } } : reply;
  }

  /**
   * An unknown name and a vanished endpoint both answer 404. The name is to blame only if /bonus,
   * which lists nothing for an unknown name, does so, and the other endpoint does not know it.
   */
  async function explainNotFound(queries: Queries, patience: Patience): Promise<Lookup<never>> {
    const rows = await ask(queries.bonus, "once", briefly(patience));
    const isKnown =
      (rows.ok && rows.value.length > 0) ||
      (await ask(queries[otherEndpoint(endpoint)], "once", briefly(patience))).ok;
    if (isKnown)
      return failed(
        "unavailable",
        "Folding@home knows this name, but gives no points for it at the address that this site reads (HTTP 404).",
      );
    return rows.ok
      ? failed("not-found", "Folding@home has no such record (HTTP 404).")
      : failed(
          "unavailable",
          "Folding@home is not answering as it should (HTTP 404), so the name could not be checked.",
        );
  }

  return {
    endpoint,

    readTotals(credentials, options = {}) {
      return read(
        endpoint,
        queriesFor(credentials, team),
        options.confirm ? "higher" : "once",
        options,
      );
    },

    async readStart(credentials, patience) {
      const queries = queriesFor(credentials, team);
      const reply = await ask(queries[endpoint], "majority", patience);
      if (!reply.ok) return reply.failure.someNotFound ? explainNotFound(queries, patience) : reply;
      const { points, units } = reply.value;
      if (endpoint === "stats") {
        const rows = await ask(queries.bonus, "majority", patience);
        if (rows.ok) return { ok: true, value: { endpoint, points, ...unitsOf(rows.value) } };
        // This one does not answer 404 for an unknown name.
        return rows.failure.kind === "not-found"
          ? failed(
              "unavailable",
              "Folding@home gives no WUs at the address that this site reads (HTTP 404).",
            )
          : rows;
      }
      if (units === null) return failed("malformed", "Folding@home sent no count of WUs.");
      // For a passkey that it does not know, /user seems to give the whole name's totals.
      const rows = await ask(queries.bonus, "once", briefly(patience));
      const isUnknownPasskey = rows.ok && rows.value.length === 0;
      return { ok: true, value: { endpoint, points, units: isUnknownPasskey ? 0 : units } };
    },

    /** The other is read between two equal replies, so that no update upstream falls between them. */
    async readBoth(credentials, patience) {
      const queries = queriesFor(credentials, team);
      const replies: Reply[] = [];
      let other: Lookup<Reply> | undefined;
      for (;;) {
        const reply = await read(endpoint, queries, "once", patience);
        if (!reply.ok) {
          const last = replies.at(-1);
          return last ? { ok: true, value: { ...last, other: reply } } : reply;
        }
        if (other && isDeepStrictEqual(reply.value, replies.at(-1)))
          return { ok: true, value: { ...reply.value, other } };
        if (replies.push(reply.value) === 3) break;
        other = await read(otherEndpoint(endpoint), queries, "majority", briefly(patience));
      }
      const middle = only(replies.sort((a, b) => a.points - b.points).slice(1));
      other = failed("unavailable", "Folding@home's totals kept changing.");
      return { ok: true, value: { ...middle, other } };
    },
  };
}

import { z } from "zod";
import { only } from "@/lib/core/collections";
import type { GetJson } from "./http";
import type { Credentials, Lookup, Patience, StartingReply, StatsClient } from "./types";

/** Far above any real total, and low enough that sums stay exact in a double. */
const MAX_LIFETIME_POINTS = 1e14;

const pointsReply = z
  .object({ earned: z.int().min(0).max(MAX_LIFETIME_POINTS) })
  .transform((reply) => reply.earned);

/** The counts, lowest first. No row means no finished WU. */
const unitsReply = z.array(z.object({ finished: z.int32().min(0) })).transform((rows) =>
  rows
    .map((row) => row.finished)
    .filter((count) => count > 0)
    .sort((a, b) => a - b),
);

function unitsOf(rows: number[]): Omit<StartingReply, "points"> {
  return { units: rows[0] ?? 0, unitRows: rows.length > 1 ? rows : undefined };
}

/** How often to ask: once; twice, for the higher; or until two agree, else thrice for the middle one. */
type Care = "once" | "higher" | "majority";

/** Stricter than encodeURIComponent, which leaves !'()* alone. */
function encode(text: string): string {
  return encodeURIComponent(text).replace(
    /[!'()*]/g,
    (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}

export function createStatsClient(getJson: GetJson, urlRoot: string, team: number): StatsClient {
  async function ask<T>(
    url: string,
    schema: z.ZodType<T>,
    sizeOf: (value: T) => number,
    care: Care,
    patience: Patience,
  ): Promise<Lookup<T>> {
    const values: T[] = [];
    const isSettled = (): boolean =>
      values.length ===
      (care === "once" ? 1 : care === "higher" || new Set(values.map(sizeOf)).size === 1 ? 2 : 3);
    while (!isSettled()) {
      const reply = await getJson(url, schema, patience);
      if (!reply.ok) return reply;
      values.push(reply.value);
    }
    return {
      ok: true,
      value: only(values.sort((a, b) => sizeOf(a) - sizeOf(b)).slice(values.length > 1 ? 1 : 0)),
    };
  }

  function askPoints(
    { foldingName, passkey }: Credentials,
    care: Care,
    patience: Patience,
  ): Promise<Lookup<number>> {
    // The API wants `team` before `passkey`.
    const url = `${urlRoot}/user/${encode(foldingName)}/stats?team=${team}&passkey=${encode(passkey)}`;
    return ask(url, pointsReply, (points) => points, care, patience);
  }

  function askUnits(
    { foldingName, passkey }: Credentials,
    care: Care,
    patience: Patience,
  ): Promise<Lookup<number[]>> {
    const url = `${urlRoot}/bonus?user=${encode(foldingName)}&passkey=${encode(passkey)}`;
    return ask(
      url,
      unitsReply,
      (rows) => rows.reduce((sum, count) => sum + count, 0),
      care,
      patience,
    );
  }

  return {
    async readTotals(credentials, options = {}) {
      const care = options.confirm ? "higher" : "once";
      const points = await askPoints(credentials, care, options);
      if (!points.ok) return points;
      const rows =
        points.value === options.skipUnitsAt
          ? undefined
          : await askUnits(credentials, care, options);
      // Points never wait for WUs.
      return {
        ok: true,
        value: { points: points.value, ...(rows?.ok ? unitsOf(rows.value) : { units: null }) },
      };
    },

    async readStart(credentials, patience) {
      const points = await askPoints(credentials, "majority", patience);
      if (!points.ok) return points;
      const rows = await askUnits(credentials, "majority", patience);
      return rows.ok ? { ok: true, value: { points: points.value, ...unitsOf(rows.value) } } : rows;
    },
  };
}

import { z } from "zod";
import type { Totals } from "@/lib/scoring/totals";
import type { GetJson } from "./http";
import type { Credentials, Lookup, ReadOptions, StatsClient } from "./types";

/** Far above any real total, and low enough that sums stay exact in a double. */
const MAX_LIFETIME_POINTS = 1e14;

const pointsReply = z
  .object({ earned: z.int().min(0).max(MAX_LIFETIME_POINTS) })
  .transform((reply) => reply.earned);

/** Rows carry no identifier, so the lowest is the safe one. No row means no finished WU. */
const unitsReply = z
  .array(z.object({ finished: z.int32().min(0) }))
  .transform((rows) => (rows.length === 0 ? 0 : Math.min(...rows.map((row) => row.finished))));

/** Stricter than encodeURIComponent, which leaves !'()* alone. */
function encode(text: string): string {
  return encodeURIComponent(text).replace(
    /[!'()*]/g,
    (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}

export function createStatsClient(getJson: GetJson, urlRoot: string, team: number): StatsClient {
  async function ask(
    url: string,
    schema: z.ZodType<number>,
    options: ReadOptions,
  ): Promise<Lookup<number>> {
    const first = await getJson(url, schema, options);
    if (!first.ok || !options.confirm) return first;
    const second = await getJson(url, schema, options);
    return second.ok ? { ok: true, value: Math.max(first.value, second.value) } : second;
  }

  async function readTotals(
    credentials: Credentials,
    options: ReadOptions = {},
  ): Promise<Lookup<Totals>> {
    const name = encode(credentials.foldingName);
    const passkey = encode(credentials.passkey);
    // The API wants `team` before `passkey`.
    const points = await ask(
      `${urlRoot}/user/${name}/stats?team=${team}&passkey=${passkey}`,
      pointsReply,
      options,
    );
    if (!points.ok) return points;
    if (points.value === options.unchangedFrom?.points)
      return { ok: true, value: options.unchangedFrom };
    const units = await ask(
      `${urlRoot}/bonus?user=${name}&passkey=${passkey}`,
      unitsReply,
      options,
    );
    return units.ok ? { ok: true, value: { points: points.value, units: units.value } } : units;
  }

  return { readTotals };
}

import { z } from "zod";
import type { Credentials, Reply } from "./types";

/** One thing that Folding@home can be asked about a name + passkey. */
export interface Query<T> {
  path: string;
  schema: z.ZodType<T>;
  /** Orders replies that differ. */
  sizeOf(value: T): number;
}

/** Far above any real total, and low enough that sums stay exact in a double. */
const lifetimePoints = z.int().min(0).max(1e14);
const lifetimeUnits = z.int32().min(0);

const statsReply = z
  .object({ earned: lifetimePoints })
  .transform((reply): Reply => ({ points: reply.earned, units: null }));

const userReply = z.union([
  z
    .object({ score: lifetimePoints, wus: lifetimeUnits.nullable().catch(null) })
    .transform((reply): Reply => ({ points: reply.score, units: reply.wus })),
  // A known name whose passkey has no work yet.
  z
    .object({ name: z.string(), score: z.null().optional(), error: z.null().optional() })
    .transform((): Reply => ({ points: 0, units: 0 })),
]);

/** The counts, lowest first. No row means no finished WU. */
const bonusReply = z.array(z.object({ finished: lifetimeUnits })).transform((rows) =>
  rows
    .map((row) => row.finished)
    .filter((count) => count > 0)
    .sort((a, b) => a - b),
);

/** Stricter than encodeURIComponent, which leaves !'()* alone. */
function encode(text: string): string {
  return encodeURIComponent(text).replace(
    /[!'()*]/g,
    (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}

export interface Queries {
  stats: Query<Reply>;
  user: Query<Reply>;
  bonus: Query<number[]>;
}

export function queriesFor({ foldingName, passkey }: Credentials, team: number): Queries {
  const name = encode(foldingName);
  // The API wants `team` before `passkey`.
  const search = `?team=${team}&passkey=${encode(passkey)}`;
  const sizeOf = ({ points, units }: Reply): number => points + (units ?? 0);
  return {
    stats: { path: `/user/${name}/stats${search}`, schema: statsReply, sizeOf },
    user: { path: `/user/${name}${search}`, schema: userReply, sizeOf },
    bonus: {
      path: `/bonus?user=${name}&passkey=${encode(passkey)}`,
      schema: bonusReply,
      sizeOf: (rows) => rows.reduce((sum, count) => sum + count, 0),
    },
  };
}

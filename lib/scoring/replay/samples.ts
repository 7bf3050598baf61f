import type { StintSpan } from "@/lib/scoring/share";
import type { Checkpoint, Reading } from "./facts";
import type { Sifted } from "./sift";
import type { Sample } from "./track";

/** A reading's points, with what is known beside them. */
export interface PointSample extends Sample {
  /** As the reading leaves them, for a checkpoint. */
  inForce: Pick<Checkpoint, "limits" | "lastUnits">;
  /** How far the WU count rose from the one read before. */
  unitsRise: number | null;
}

export function pointSamples(
  checkpoint: Checkpoint,
  readings: readonly Reading[],
  stints: readonly StintSpan[],
): PointSample[] {
  const { heldAt } = checkpoint;
  const [, ...changes] = stints;
  let { limits, lastUnits, at: previousAt } = checkpoint;
  return readings.map(({ at, points, units, limits: changed, verdict }) => {
    limits = changed ?? limits;
    // After a change of hardware that no reading marks, the gain may be the faster card's.
    let { ppd } = limits;
    for (const [position, { startedAt, averagePpd }] of changes.entries()) {
      if (startedAt.getTime() >= previousAt && startedAt.getTime() < at)
        ppd = Math.max(
          ppd,
          averagePpd ?? 0,
          startedAt.getTime() > previousAt ? (stints[position]?.averagePpd ?? 0) : 0,
        );
    }
    const unitsRise = units === null ? null : Math.max(0, units - lastUnits);
    // No WUs at all is an empty reply.
    lastUnits = units || lastUnits;
    previousAt = at;
    return {
      at,
      value: heldAt !== undefined && at < heldAt ? null : points,
      limits: ppd === limits.ppd ? limits : { ...limits, ppd },
      // A source without WUs has only its word for any rise.
      newUnit: unitsRise === null ? limits.unrated && true : unitsRise > 0,
      forced: at === heldAt ? "hold" : verdict,
      inForce: { limits, lastUnits },
      unitsRise,
    };
  });
}

/** WUs are judged by themselves, but a reply whose points are unusable says nothing of them either. */
export function unitSamples(
  readings: readonly Reading[],
  samples: readonly Sample[],
  { steps }: Sifted,
): Sample[] {
  return samples.map(({ at, limits, forced }, index) => {
    const step = steps[index];
    const value = step ? (readings[index]?.units ?? null) : null;
    return {
      at,
      limits,
      value,
      // Whoever accepts a held gain of an event's entrant has seen its WUs too.
      forced:
        step?.verdict ??
        (forced === "believe" || (limits.unrated && step?.accepted) ? "believe" : undefined),
      quietSince: step?.gain === 0 && !step.verdict ? step.from : undefined,
    };
  });
}

import type { entries, holds, identities, readings, unscoredGains } from "@/db/schema/ledger";
import { latest, shift } from "@/lib/core/time";
import { monthOf, type Month } from "@/lib/scoring/calendar";
import { multipliedGain } from "@/lib/scoring/multiplier";
import { shareGain, type Timeline } from "@/lib/scoring/share";
import type { Totals } from "@/lib/scoring/totals";
import { judgeReading, type HoldRule } from "@/lib/scoring/verdict";

export type Identity = typeof identities.$inferSelect;
export type NewEntry = typeof entries.$inferInsert;
type Hold = typeof holds.$inferInsert;

export interface Reading extends Totals {
  at: Date;
}

export function runningTotalKey(stintId: number, month: Month): string {
  return `${stintId} ${month}`;
}

export interface CounterState {
  identity: Identity;
  timeline: Timeline;
  averagePpd: number;
  openHold?: Hold;
  /** Points polled so far, by runningTotalKey. */
  runningTotals: Map<string, number>;
}

/**
 * The ledger of one name + passkey, in memory. It does no I/O: it collects the rows that
 * readings and decisions produce, and saveCounters writes them.
 */
export class Counter {
  readonly identity: Identity;
  readonly readings: (typeof readings.$inferInsert)[] = [];
  readonly entries: NewEntry[] = [];
  readonly unscored: (typeof unscoredGains.$inferInsert)[] = [];
  readonly holds: Hold[];

  constructor(
    private readonly state: CounterState,
    private readonly rule: HoldRule,
    private readonly now: Date,
  ) {
    this.identity = state.identity;
    this.holds = state.openHold ? [state.openHold] : [];
  }

  private get openHold(): Hold | undefined {
    return this.holds.find((hold) => hold.state === "open");
  }

  /** Stores a fresh reading and acts on it. */
  read({ points, units, at: readAt }: Reading): void {
    const { identity } = this;
    // An identity's time only moves forward, even if the clock or a slow reply does not.
    const at = latest(readAt, shift(identity.lastReadAt, 1));
    this.readings.push({ identityId: identity.id, at, points, units });
    identity.lastReadAt = at;
    identity.lastReadPoints = points;
    identity.failingSince = identity.lastFailure = null;
    if (identity.awaitsMark) this.reanchor({ points, units, at });
    else this.judge({ points, units, at });
  }

  /** A failure is noted for the admin and changes no figure. */
  fail(message: string): void {
    this.identity.failingSince ??= this.now;
    this.identity.lastFailure = message;
  }

  /** Decides the open hold, then counts the readings that waited behind it. */
  decideHold(decision: "accepted" | "discarded", laterReadings: Reading[]): void {
    const hold = this.openHold;
    if (!hold) throw new Error("There is no open hold to decide.");
    this.closeHold(decision);
    const gain = { points: hold.gainPoints, units: hold.gainUnits };
    if (decision === "accepted") this.credit(gain, hold.at);
    else
      this.unscored.push({
        identityId: this.identity.id,
        at: hold.at,
        ...gain,
        reason: "discarded",
      });
    this.moveMark(gain, hold.at);
    for (const reading of laterReadings) this.judge(reading);
  }

  /** Moves the mark to the newest reading, so that gains count again from there. */
  reanchor({ points, units, at }: Reading): void {
    const { identity } = this;
    this.closeHold("lapsed");
    // No WUs at all is an empty reply, and as a mark would make the next reading count them all.
    const move = {
      points: points - identity.markPoints,
      units: units === 0 ? 0 : units - identity.markUnits,
    };
    this.unscored.push({ identityId: identity.id, at, ...move, reason: "reanchored" });
    this.moveMark(move, at);
    identity.belowMarkSince = null;
    identity.awaitsMark = false;
  }

  private judge({ points, units, at }: Reading): void {
    const { identity } = this;
    const heldPoints = this.openHold?.readingPoints ?? null;
    const verdict = judgeReading(
      this.rule,
      { ...identity, averagePpd: this.state.averagePpd, heldPoints },
      points,
      at,
    );
    identity.belowMarkSince = verdict === "dip" ? (identity.belowMarkSince ?? at) : null;
    if (verdict === "dip" || verdict === "wait") return;

    this.closeHold("lapsed");
    const gain = {
      points: points - identity.markPoints,
      units: Math.max(0, units - identity.markUnits),
    };
    if (verdict === "credit") {
      this.credit(gain, at);
      this.moveMark(gain, at);
      return;
    }
    this.holds.push({
      identityId: identity.id,
      since: identity.settledAt,
      at,
      readingPoints: points,
      gainPoints: gain.points,
      gainUnits: gain.units,
      state: "open",
    });
  }

  private closeHold(state: Hold["state"]): void {
    const hold = this.openHold;
    if (hold) Object.assign(hold, { state, resolvedAt: this.now });
  }

  private credit(gain: Totals, readAt: Date): void {
    const { timeline, runningTotals } = this.state;
    for (const { stint, estimated, ...share } of shareGain(
      timeline,
      gain,
      this.identity.settledAt,
      readAt,
    )) {
      if (share.points === 0 && share.units === 0) continue;
      if (!stint) {
        this.unscored.push({ identityId: this.identity.id, ...share, reason: "outside" });
        continue;
      }
      const key = runningTotalKey(stint.id, monthOf(share.at));
      const soFar = runningTotals.get(key) ?? 0;
      runningTotals.set(key, soFar + share.points);
      const multiplied = multipliedGain(soFar, share.points, stint.multiplier);
      this.entries.push({
        ...share,
        multiplied,
        estimated,
        stintId: stint.id,
        cause: "poll",
        recordedAt: this.now,
      });
    }
  }

  private moveMark(change: Totals, at: Date): void {
    const { identity } = this;
    identity.markPoints += change.points;
    identity.markUnits += change.units;
    if (change.points !== 0) identity.markRoseAt = at;
    identity.settledAt = at;
  }
}

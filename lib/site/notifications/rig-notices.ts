import { dayOf, MINUTE_MS, shift } from "@/lib/core/time";
import type { App } from "@/lib/platform/app";
import { listPrivateRigs, type PrivateRigView } from "@/lib/rigs/views";
import { DOWN_MARK, RIG_RECHECK_MS } from "./recheck";

interface RigNotice {
  owner: PrivateRigView["owner"];
  /** The same for a whole stop, or for a day of any other trouble. */
  subject: string;
  at: Date;
  /** Plain text. */
  message: string;
}

/** A restart of the rig is not news. With the recheck, a stop is told after half an hour. */
const PATIENCE_MS = 30 * MINUTE_MS - RIG_RECHECK_MS;

/** The rig warnings that stand now, for the organiser's hook and for their owners' own. */
export async function listRigNotices(
  app: App,
  now: Date,
  participantIds?: number[],
): Promise<RigNotice[]> {
  return (await listPrivateRigs(app, participantIds)).flatMap(
    ({ id, owner, warnings, lastSeenAt, lastFoldingAt }) =>
      warnings.map(({ code, message }) => {
        // A paused rig still reports, so one that has never worked is told of once a day.
        const downSince =
          (code === "paused" && lastFoldingAt) ||
          (code === "offline" && (lastFoldingAt ?? lastSeenAt));
        if (!downSince) return { owner, message, subject: `${id}:${code}:${dayOf(now)}`, at: now };
        const subject = `${id}${DOWN_MARK}${downSince.toISOString()}`;
        return { owner, message, subject, at: shift(downSince, PATIENCE_MS) };
      }),
  );
}

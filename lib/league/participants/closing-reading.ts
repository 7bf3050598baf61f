import { Refusal } from "@/lib/core/refusal";
import { DAY_MS, elapsedMs } from "@/lib/core/time";
import { openIdentities, type Observation } from "@/lib/ledger/readings";
import type { App } from "@/lib/platform/app";

/** A name + passkey that has given nothing usable for this long is not waited for. */
const GIVEN_UP_AFTER_MS = DAY_MS;

/** The old name + passkey is never read again, so a bad last reading would lose points for good. */
export async function requireClosingReading(app: App, [closing]: Observation[]): Promise<void> {
  const [identity] = closing ? await openIdentities(app, [closing.identityId]) : [];
  if (!closing || !identity) return;
  const { lookup } = closing;
  if (lookup.ok && lookup.value.points >= identity.markPoints) return;

  const troubleSince = identity.belowMarkSince ?? identity.failingSince;
  const isGone =
    !lookup.ok && lookup.failure.kind === "not-found" && identity.failingSince !== null;
  if (isGone || (troubleSince && elapsedMs(troubleSince, app.clock()) >= GIVEN_UP_AFTER_MS)) return;
  const cause = lookup.ok
    ? "Folding@home reports fewer points than before."
    : lookup.failure.message;
  throw new Refusal(
    "UPSTREAM_FAILED",
    `The old name and passkey could not be read, so its last points would be lost. ${cause} Nothing was changed. Try again later, or make the change on the participant's admin page without a last reading.`,
  );
}

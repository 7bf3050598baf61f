import { and, eq, type SQL } from "drizzle-orm";
import type { z } from "zod";
import { requests } from "@/db/schema/requests";
import { withPublicNames } from "@/lib/league/participants/public-name";
import type { Profile } from "@/lib/league/requests/profile";
import {
  listRequests,
  revealRequestPasskeys,
  type LeagueRequest,
} from "@/lib/league/requests/store";
import type { App } from "@/lib/platform/app";
import { mask, presentTime, presentUser, type View } from "./present";
import type * as shapes from "./shapes";

export type Change = z.output<typeof shapes.change>;

function stateOf({ state, immediate }: LeagueRequest): Change["state"] {
  if (state === "open") return immediate ? "REQUESTED_NOW" : "REQUESTED_NEXT_MONTH";
  return state === "deferred"
    ? "APPROVED_NEXT_MONTH"
    : state === "completed"
      ? "COMPLETED"
      : "REJECTED";
}

/** A request outlives the correction of a link, so even an approved one may not show a passkey. */
function forAnyone(profile: Profile, passkeys: (string | undefined)[]): Profile {
  const safe = (link: string | null): string | null =>
    passkeys.some((passkey) => passkey && link?.toLowerCase().includes(passkey.toLowerCase()))
      ? null
      : link;
  return {
    ...withPublicNames(profile),
    profileLink: safe(profile.profileLink),
    liveStatsLink: safe(profile.liveStatsLink),
  };
}

/** Oldest first. */
export async function listChanges(app: App, show: View, filter?: SQL): Promise<Change[]> {
  const changes = and(eq(requests.kind, "change"), filter);
  const passkeys = await revealRequestPasskeys(app, changes);
  return (await listRequests(app.db, changes)).toReversed().map((request) => {
    const { id, participantId, state, after } = request;
    const withheld = show === "public" && state !== "completed" && state !== "deferred";
    // An imported request may lack its "before", and has a copy of what was asked for in its place.
    const before =
      withheld && request.fields.length === 0
        ? { ...after, foldingName: after.displayName, liveStatsLink: null }
        : (request.before ?? after);

    const { before: oldPasskey, after: newPasskey } = passkeys.get(id) ?? {};
    const user = (profile: Profile, passkey?: string): Change["newUser"] =>
      presentUser(
        participantId ?? 0,
        show === "public" ? forAnyone(profile, [oldPasskey, newPasskey]) : profile,
        (show === "clear" && passkey) || mask(passkey),
      );
    return {
      id,
      createdUtcTimestamp: presentTime(request.createdAt),
      updatedUtcTimestamp: presentTime(request.updatedAt),
      previousUser: user(before, oldPasskey),
      // Hardware is picked from the organiser's list; all else was typed.
      newUser: withheld
        ? user({ ...before, hardware: after.hardware }, oldPasskey)
        : user(after, newPasskey),
      state: stateOf(request),
    };
  });
}

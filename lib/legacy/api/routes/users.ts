import { isDeepStrictEqual } from "node:util";
import { eq } from "drizzle-orm";
import { z } from "zod";
import { participants } from "@/db/schema/roster";
import { asWritten } from "@/lib/core/fields";
import { found, parseInput } from "@/lib/core/refusal";
import { findByCredentials, revealPasskeys } from "@/lib/league/participants/credentials";
import { updateParticipant } from "@/lib/league/participants/edit";
import { createParticipant } from "@/lib/league/participants/join";
import { withPublicNames } from "@/lib/league/participants/public-name";
import { retireParticipant } from "@/lib/league/participants/retire";
import { listRoster, type RosterEntry } from "@/lib/league/participants/roster";
import { participantSchema, type ParticipantInput } from "@/lib/league/participants/schema";
import type { App } from "@/lib/platform/app";
import { conflict, explaining, invalid } from "../errors";
import { meantName } from "../meant-name";
import { mask, presentUser, type View, type WireUser } from "../present";
import { idOf, route, type Call, type HttpError } from "../route";
import * as shapes from "../shapes";

export async function listUsers(app: App, show: View, id?: number): Promise<WireUser[]> {
  const roster = await listRoster(app.db, id === undefined ? undefined : eq(participants.id, id));
  const passkeys = await revealPasskeys(
    app,
    roster.map((participant) => participant.id),
  );
  return roster.map((participant) => {
    const passkey = passkeys.get(participant.id);
    const profile = show === "public" ? withPublicNames(participant) : participant;
    return presentUser(participant.id, profile, (show === "clear" && passkey) || mask(passkey));
  });
}

async function loadUser(app: App, show: View, id: number): Promise<WireUser> {
  return found((await listUsers(app, show, id))[0], "user");
}

/** A duplicate is reported ahead of any other mistake. */
async function save(
  { app, body }: Call<z.output<typeof shapes.userRequest>>,
  ownId: number | undefined,
  change: (input: ParticipantInput) => Promise<RosterEntry>,
): Promise<WireUser> {
  const duplicateOf = async ([id = 0]: number[]): Promise<HttpError> =>
    conflict(body, await loadUser(app, "masked", id), ["foldingUserName", "passkey"]);
  const { foldingUserName, category, userIsCaptain, ...rest } = body;
  const rival = await findByCredentials(app, app.db, {
    foldingName: foldingUserName ?? "",
    passkey: rest.passkey ?? "",
  });
  if (rival && rival.id !== ownId) throw await duplicateOf([rival.id]);
  const input = parseInput(participantSchema, {
    ...rest,
    foldingName: foldingUserName,
    categoryKey: category,
    captain: userIsCaptain,
    profileLink: asWritten(rest.profileLink),
    liveStatsLink: asWritten(rest.liveStatsLink),
  });
  return loadUser(app, "clear", (await explaining("DUPLICATE", change(input), duplicateOf)).id);
}

const many = z.array(shapes.user);

export const userRoutes = [
  route({
    method: "GET",
    path: "/users",
    summary: "List every user",
    access: "public",
    reply: many,
    handle: ({ app }) => listUsers(app, "public"),
  }),
  route({
    method: "GET",
    path: "/users/{id}",
    summary: "One user",
    access: "public",
    reply: shapes.user,
    handle: (call) => loadUser(call.app, "public", idOf(call)),
  }),
  route({
    method: "GET",
    path: "/users/all/passkey",
    summary: "List every user, with clear passkeys",
    access: "admin",
    secret: true,
    reply: many,
    handle: ({ app }) => listUsers(app, "clear"),
  }),
  route({
    method: "GET",
    path: "/users/{id}/passkey",
    summary: "One user, with a clear passkey",
    access: "admin",
    secret: true,
    reply: shapes.user,
    handle: (call) => loadUser(call.app, "clear", idOf(call)),
  }),
  route({
    method: "POST",
    path: "/users",
    summary: "Create a user. The reply has the clear passkey",
    access: "admin",
    body: shapes.userRequest,
    reply: shapes.user,
    status: 201,
    async handle(call) {
      const created = await save(call, undefined, (input) =>
        createParticipant(call.app, call.actor, input),
      );
      call.locate(created.id);
      return created;
    },
  }),
  route({
    method: "PUT",
    path: "/users/{id}",
    summary: "Replace a user. The reply has the clear passkey, unless nothing changed",
    access: "admin",
    body: shapes.userRequest,
    reply: shapes.user,
    async handle(call) {
      const id = idOf(call);
      const before = await loadUser(call.app, "clear", id);
      const foldingUserName = meantName(call.body.foldingUserName, before.foldingUserName);
      const after = await save({ ...call, body: { ...call.body, foldingUserName } }, id, (input) =>
        updateParticipant(call.app, call.actor, id, input),
      );
      if (isDeepStrictEqual(before, after)) return { ...after, passkey: mask(after.passkey) };
      call.locate(id);
      return after;
    },
  }),
  route({
    method: "DELETE",
    path: "/users/{id}",
    summary: "Retire a user who is not a captain",
    access: "admin",
    async handle(call) {
      const user = await loadUser(call.app, "masked", idOf(call));
      if (user.role === "CAPTAIN")
        throw invalid(user, ["A captain cannot be deleted. Set userIsCaptain to false first."]);
      await retireParticipant(call.app, call.actor, user.id);
    },
  }),
];

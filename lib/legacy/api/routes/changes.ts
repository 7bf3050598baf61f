import { utc } from "@date-fns/utc";
import { subMonths } from "date-fns";
import { eq, gte } from "drizzle-orm";
import { z } from "zod";
import { requests } from "@/db/schema/requests";
import { asWritten, parseId } from "@/lib/core/fields";
import { found, parseInput } from "@/lib/core/refusal";
import { sameSecret } from "@/lib/core/same-secret";
import { revealPasskeys } from "@/lib/league/participants/credentials";
import { findParticipant, type RosterEntry } from "@/lib/league/participants/roster";
import { approveForNextMonth, approveNow, rejectRequest } from "@/lib/league/requests/decide";
import { changeSchema, requestChange } from "@/lib/league/requests/submit";
import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { limitSignIn } from "@/lib/platform/rate-limit";
import { conflict, explaining, invalid } from "../errors";
import { listChanges, type Change } from "../list-changes";
import { meantName } from "../meant-name";
import type { View } from "../present";
import { idOf, integer, route, type Call, type Route } from "../route";
import * as shapes from "../shapes";

async function loadChange(app: App, show: View, id: number): Promise<Change> {
  return found((await listChanges(app, show, eq(requests.id, id)))[0], "change");
}

function listRoute(path: string, show: View): Route {
  return route({
    method: "GET",
    path,
    summary:
      show === "clear"
        ? "List change requests, with clear passkeys"
        : "List change requests, with masked passkeys and without text that was not approved",
    access: show === "clear" ? "admin" : "public",
    secret: show === "clear",
    query: {
      state: "Comma-separated states. The default, *, means all.",
      numberOfMonths: "Only those updated within so many months. The default, 0, means all.",
    },
    reply: z.array(shapes.change),
    async handle({ app, query }) {
      const months = integer("numberOfMonths", query.get("numberOfMonths") || "0");
      const recent =
        months > 0
          ? gte(
              requests.updatedAt,
              new Date(subMonths(app.clock(), Math.min(months, 1200), { in: utc }).getTime()),
            )
          : undefined;
      const states = (query.getAll("state").join() || "*")
        .toUpperCase()
        .split(",")
        .map((state) => state.trim());
      return (await listChanges(app, show, recent)).filter(
        (change) => states.includes("*") || states.includes(change.state),
      );
    },
  });
}

function decisionRoute(
  action: string,
  summary: string,
  decide: (app: App, actor: Actor, id: number) => Promise<void>,
): Route {
  return route({
    method: "PUT",
    path: `/changes/{id}/${action}`,
    summary,
    access: "admin",
    reply: shapes.change,
    async handle(call) {
      const { id } = await loadChange(call.app, "masked", idOf(call));
      await decide(call.app, call.actor, id);
      return loadChange(call.app, "masked", id);
    },
  });
}

/** Knowing the current passkey is how a caller proves to be that user, so guesses count as sign-ins. */
async function authenticate(
  { app, client, body }: Call<z.output<typeof shapes.changeRequest>>,
  user: RosterEntry | undefined,
): Promise<Actor> {
  if (!user) throw invalid(body, ["userId: That user does not exist."]);
  const actor = await limitSignIn(
    app,
    client,
    `user ${user.id}`,
    async (): Promise<Actor | undefined> => {
      const passkey = (await revealPasskeys(app, [user.id])).get(user.id);
      const isTheirs =
        passkey !== undefined &&
        sameSecret(passkey.toLowerCase(), body.existingPasskey?.toLowerCase() ?? "");
      return isTheirs
        ? { role: "participant", name: user.displayName, participantId: user.id }
        : undefined;
    },
  );
  if (!actor) throw invalid(body, ["existingPasskey: That is not the user's current passkey."]);
  return actor;
}

export const changeRoutes = [
  route({
    method: "POST",
    path: "/changes",
    summary: "Request a change, proving yourself with your current passkey",
    access: "public",
    body: shapes.changeRequest,
    reply: shapes.change,
    status: 201,
    async handle(call) {
      const { app, body } = call;
      const user = await findParticipant(app.db, parseId(String(body.userId)) ?? 0);
      const foldingName = meantName(body.foldingUserName, user?.foldingName ?? "");
      const liveStatsLink = asWritten(body.liveStatsLink);
      const wanted = parseInput(changeSchema, { ...body, foldingName, liveStatsLink });
      const id = await explaining(
        "DUPLICATE",
        requestChange(app, await authenticate(call, user), wanted, body.immediate),
        async ([rivalId = 0], refusal) => {
          // A name + passkey that another user holds is a mistake in the request, not a repeat of one.
          if (refusal.details.fields) return invalid(body, [`passkey: ${refusal.message}`]);
          return conflict(body, await loadChange(app, "masked", rivalId), [
            "foldingUserName",
            "passkey",
            "liveStatsLink",
            "hardwareId",
          ]);
        },
      );
      call.locate(id);
      return loadChange(app, "clear", id);
    },
  }),
  listRoute("/changes", "public"),
  listRoute("/changes/passkey", "clear"),
  route({
    method: "GET",
    path: "/changes/{id}",
    summary: "One change request, with clear passkeys",
    access: "admin",
    secret: true,
    reply: shapes.change,
    handle: (call) => loadChange(call.app, "clear", idOf(call)),
  }),
  decisionRoute("approve/immediate", "Approve a change and apply it", approveNow),
  decisionRoute("approve/next", "Approve a change for next month", approveForNextMonth),
  decisionRoute("reject", "Reject a change", (app, actor, id) =>
    rejectRequest(app, actor, id, { reason: "Rejected through the API." }),
  ),
];

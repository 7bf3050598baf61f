import { adminFromBasic, decodeBasic } from "@/lib/access/basic";
import { checkHealth } from "@/lib/site/health";
import { runNow } from "@/lib/site/scheduler/direct";
import { badRequest, HttpError, route } from "../route";
import * as shapes from "../shapes";

export const serviceRoutes = [
  route({
    method: "POST",
    path: "/debug/lars",
    summary: "Import hardware from LARS",
    access: "admin",
    handle: async ({ app, actor }) => void (await runNow(app, actor, "lars")),
  }),
  route({
    method: "POST",
    path: "/debug/caches",
    summary: "Write a line to the log",
    access: "admin",
    handle: async ({ app }) =>
      app.log.server.info("Cached pages are checked against the database on every request"),
  }),
  route({
    method: "POST",
    path: "/login/admin",
    summary: "Check an admin's credentials. No token is issued",
    access: "public",
    body: shapes.loginRequest,
    async handle({ app, client, body: { encodedUserNameAndPassword: header } }) {
      if (!decodeBasic(header))
        throw badRequest(
          "encodedUserNameAndPassword must be “Basic” and the Base64 of name:password.",
        );
      await adminFromBasic(app, client, header);
    },
  }),
  route({
    method: "GET",
    path: "/actuator/health",
    summary: "Whether the site is up",
    access: "public",
    reply: shapes.health,
    async handle({ app }) {
      if ((await checkHealth(app)).status !== "ok") throw new HttpError(503);
      return { status: "UP" as const };
    },
  }),
];

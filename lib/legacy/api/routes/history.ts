import { getDaysInMonth } from "date-fns";
import { z } from "zod";
import { found } from "@/lib/core/refusal";
import { findParticipant } from "@/lib/league/participants/roster";
import { findTeam } from "@/lib/league/teams/queries";
import { loadHistory } from "@/lib/standings/history/history";
import { parsePeriod, PERIOD_KINDS, type Period } from "@/lib/standings/history/period";
import { presentFigures, presentTime } from "../present";
import { badRequest, idOf, integer, route } from "../route";
import * as shapes from "../shapes";

const PARAMETERS = { day: "{year}/{month}/{day}", month: "{year}/{month}", year: "{year}" };

/** Null for a valid date in a year that we cannot have data for. */
export function periodOf(params: Record<string, string>): Period | null {
  const year = integer("year", params.year);
  const month = integer("month", params.month ?? "1");
  const day = integer("day", params.day ?? "1");
  if (month < 1 || month > 12) throw badRequest("The month must be from 1 to 12.");
  if (day < 1 || day > getDaysInMonth(new Date(year, month - 1)))
    throw badRequest("That month has no such day.");
  const parts = [year, params.month && month, params.day && day].filter(
    (part) => part !== undefined,
  );
  return parsePeriod(
    params.day ? "day" : params.month ? "month" : "year",
    parts.map((part) => String(part).padStart(2, "0")).join("-"),
  );
}

const SUBJECTS = [
  { path: "users", kind: "participant", find: findParticipant },
  { path: "teams", kind: "team", find: findTeam },
] as const;

export const historyRoutes = SUBJECTS.flatMap(({ path, kind, find }) =>
  PERIOD_KINDS.map((periodKind) =>
    route({
      method: "GET",
      path: `/historic/${path}/{id}/${PARAMETERS[periodKind]}`,
      summary: `What one of the ${path} gained in a ${periodKind}`,
      access: "public",
      reply: z.array(shapes.bucket),
      async handle(call) {
        const period = periodOf(call.params);
        const { id } = found(await find(call.app.db, idOf(call)), kind);
        const buckets = period
          ? (await loadHistory(call.app, { kind, id }, period, { withoutResets: true })).buckets
          : [];
        return buckets
          .filter((bucket) => bucket.state === "read")
          .map(({ start, score }) => ({ dateTime: presentTime(start), ...presentFigures(score) }));
      },
    }),
  ),
);

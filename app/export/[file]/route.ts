import type { RouteProps } from "@/app/_server/request";
import { NO_SUCH_MONTH, requestedMonth } from "@/app/_server/requested-month";
import { csvResponse, missing } from "@/app/_server/responses";
import { route } from "@/app/_server/route";
import { ROSTER_TEMPLATE } from "@/lib/league/roster-import/columns";
import { getApp } from "@/lib/platform/app";
import { sheetOfRecord } from "@/lib/standings/results/results";
import { dailyGainsCsv, participantsCsv, teamsCsv } from "@/lib/standings/sharing/csv";
import { rankSheet } from "@/lib/standings/standings";

export const GET = route(
  async (request: Request, { params }: RouteProps<{ file: string }>): Promise<Response> => {
    const { file } = await params;
    if (file === "roster-template.csv") return csvResponse(file, ROSTER_TEMPLATE);
    const { db } = getApp();
    const month = await requestedMonth(request);
    if (!month) return missing(NO_SUCH_MONTH);
    if (file === "history.csv")
      return csvResponse(`${month}-${file}`, await dailyGainsCsv(db, month));
    if (file !== "teams.csv" && file !== "participants.csv")
      return missing("There is teams.csv, participants.csv and history.csv.");
    const toCsv = file === "teams.csv" ? teamsCsv : participantsCsv;
    return csvResponse(`${month}-${file}`, toCsv(month, rankSheet(await sheetOfRecord(db, month))));
  },
);

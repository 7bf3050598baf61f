import { ImageResponse } from "next/og";
import { NO_SUCH_MONTH, requestedMonth } from "@/app/_server/requested-month";
import { missing, PUBLIC_IMAGE } from "@/app/_server/responses";
import { route } from "@/app/_server/route";
import { PREVIEW_SIZE, PreviewImage } from "@/components/sharing/images";
import { formatNumber } from "@/lib/core/format";
import { getApp } from "@/lib/platform/app";
import { sheetOfRecord } from "@/lib/standings/results/results";
import { cardHeading } from "@/lib/standings/sharing/card";
import { rankSheet } from "@/lib/standings/standings";

export const GET = route(async (request: Request): Promise<Response> => {
  const app = getApp();
  const month = await requestedMonth(request);
  if (!month) return missing(NO_SUCH_MONTH);
  const { teams } = rankSheet(await sheetOfRecord(app.db, month));
  const lines = teams.slice(0, 5).map(({ rank, name, score }) => ({
    lead: String(rank),
    name,
    figure: formatNumber(score.multiplied),
  }));
  return new ImageResponse(
    <PreviewImage heading={await cardHeading(app, month)} title="Standings" lines={lines} />,
    { ...PREVIEW_SIZE, ...PUBLIC_IMAGE },
  );
});

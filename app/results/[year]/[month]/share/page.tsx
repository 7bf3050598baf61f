import type { ReactNode } from "react";
import { siteOrigin } from "@/app/_server/request";
import { CopyBox } from "@/components/ui/copy-box";
import { Card, PageHeader } from "@/components/ui/layout";
import { getApp } from "@/lib/platform/app";
import { monthName } from "@/lib/scoring/calendar";
import { sheetOfRecord } from "@/lib/standings/results/results";
import { cardHeading } from "@/lib/standings/sharing/card";
import { standingsAsBbcode, standingsAsMarkdown } from "@/lib/standings/sharing/forum-text";
import { rankSheet } from "@/lib/standings/standings";
import { monthOr404, type MonthProps } from "../month";

export const metadata = { title: "Share the standings" };

export default async function SharePage(props: MonthProps): Promise<ReactNode> {
  const app = getApp();
  const month = await monthOr404(props);
  const standings = rankSheet(await sheetOfRecord(app.db, month));
  const title = await cardHeading(app, month);
  return (
    <>
      <PageHeader eyebrow={monthName(month)} title="Share the standings" />
      <Card>
        <CopyBox label="BBCode" rows={10} text={standingsAsBbcode(title, standings)} />
        <CopyBox label="Markdown" rows={10} text={standingsAsMarkdown(title, standings)} />
        <CopyBox
          label="Google Sheets formula"
          text={`=IMPORTDATA("${await siteOrigin()}/export/teams.csv?month=${month}")`}
        />
      </Card>
    </>
  );
}

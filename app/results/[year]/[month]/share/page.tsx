import type { ReactNode } from "react";
import { siteOrigin } from "@/app/_server/request";
import { BoardPicture } from "@/components/sharing/share-cards";
import { CopyBox } from "@/components/ui/copy-box";
import { Card, Columns, PageHeader } from "@/components/ui/layout";
import { getApp } from "@/lib/platform/app";
import { monthName, resultPath } from "@/lib/scoring/calendar";
import { sheetOfRecord } from "@/lib/standings/results/results";
import { cardHeading } from "@/lib/standings/sharing/card";
import {
  isAbridged,
  standingsAsBbcode,
  standingsAsMarkdown,
} from "@/lib/standings/sharing/forum-text";
import { rankSheet } from "@/lib/standings/standings";
import { monthOr404, type MonthProps } from "../month";

export const metadata = { title: "Share the standings" };

export default async function SharePage(props: MonthProps): Promise<ReactNode> {
  const app = getApp();
  const month = await monthOr404(props);
  const standings = rankSheet(await sheetOfRecord(app.db, month));
  const title = await cardHeading(app, month);
  const origin = await siteOrigin();
  const url = origin + resultPath(month);
  return (
    <>
      <PageHeader eyebrow={monthName(month)} title="Share the standings" />
      <Columns>
        <Card
          title="As text"
          hint={
            isAbridged(standings) && (
              <>
                The top of each board, so that it fits in a post. Everyone is in{" "}
                <a className="link" href={`/export/participants.csv?month=${month}`}>
                  participants.csv
                </a>
                .
              </>
            )
          }
        >
          <CopyBox label="BBCode" rows={10} text={standingsAsBbcode(title, standings, url)} />
          <CopyBox label="Markdown" rows={10} text={standingsAsMarkdown(title, standings, url)} />
          <CopyBox
            label="Google Sheets formula"
            text={`=IMPORTDATA("${origin}/export/teams.csv?month=${month}")`}
          />
        </Card>
        <BoardPicture
          origin={origin}
          image={`/preview.png?month=${month}`}
          path={resultPath(month)}
        />
      </Columns>
    </>
  );
}

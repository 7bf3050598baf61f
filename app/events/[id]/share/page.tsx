import type { ReactNode } from "react";
import { siteOrigin } from "@/app/_server/request";
import { eventOr404, titled, type EventProps } from "@/app/events/lookup";
import { EventHeader } from "@/components/events/tabs";
import { BoardPicture } from "@/components/sharing/share-cards";
import { CopyBox } from "@/components/ui/copy-box";
import { Card, Columns } from "@/components/ui/layout";
import { eventPath } from "@/lib/events/paths";
import { eventBoards, FORUM_ROWS, headingOf } from "@/lib/events/sharing";
import { loadStandings } from "@/lib/events/standings";
import { getApp } from "@/lib/platform/app";
import { boardsAsBbcode, boardsAsMarkdown } from "@/lib/standings/sharing/forum-text";

export const generateMetadata = titled("Share");

export default async function ShareEventPage(props: EventProps): Promise<ReactNode> {
  const event = await eventOr404(props);
  const app = getApp();
  const boards = eventBoards(event, await loadStandings(app.db, event, { limit: FORUM_ROWS }));
  const [origin, path, csv] = [
    await siteOrigin(),
    eventPath(event),
    eventPath(event, "standings.csv"),
  ];
  const title = await headingOf(app, event);
  return (
    <>
      <EventHeader event={event} current="share" title="Share the standings" />
      <Columns>
        <Card
          title="As text"
          hint={
            <>
              Everyone is in{" "}
              <a className="link" href={csv}>
                standings.csv
              </a>
              .
            </>
          }
        >
          <CopyBox label="BBCode" rows={10} text={boardsAsBbcode(title, boards, origin + path)} />
          <CopyBox
            label="Markdown"
            rows={10}
            text={boardsAsMarkdown(title, boards, origin + path)}
          />
          <CopyBox label="Google Sheets formula" text={`=IMPORTDATA("${origin}${csv}")`} />
        </Card>
        <BoardPicture origin={origin} path={path} image={eventPath(event, "preview.png")} />
      </Columns>
    </>
  );
}

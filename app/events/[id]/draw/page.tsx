import type { ReactNode } from "react";
import { eventOr404, titled, type EventProps } from "@/app/events/lookup";
import { DrawCard } from "@/components/events/draw-card";
import { EventHeader } from "@/components/events/tabs";
import { AutoRefresh } from "@/components/site/auto-refresh";
import { Card, Empty } from "@/components/ui/layout";
import { listDraws } from "@/lib/events/draws/list";
import { eventPath } from "@/lib/events/paths";
import { getApp } from "@/lib/platform/app";

export const generateMetadata = titled("Prize draw");

export default async function DrawPage(props: EventProps): Promise<ReactNode> {
  const event = await eventOr404(props);
  const draws = await listDraws(getApp().db, event.id);
  return (
    <>
      <EventHeader event={event} current="draw" title="Prize draw" />
      {draws.length === 0 && (
        <Card>
          <Empty>
            There has been no draw. If the organiser holds one, its list of tickets appears here
            before the winners can be known.
          </Empty>
        </Card>
      )}
      {draws.map((draw) => (
        <DrawCard
          key={draw.number}
          draw={draw}
          title={draws.length > 1 ? `Draw ${draw.number}` : "The draw"}
          listPath={eventPath(event, `draw-${draw.number}.txt`)}
        />
      ))}
      {draws.some(({ seed }) => !seed) && <AutoRefresh />}
    </>
  );
}

import type { ReactNode } from "react";
import { eventOr404, titled, type EventProps } from "@/app/events/lookup";
import { EventRules } from "@/components/events/rules";
import { TiersTable } from "@/components/events/tables";
import { EventHeader } from "@/components/events/tabs";
import { Markdown } from "@/components/face/markdown";
import { Card, Columns } from "@/components/ui/layout";
import { Time } from "@/components/ui/time";
import { eventPath } from "@/lib/events/paths";
import { listRevisions } from "@/lib/events/results";
import { describeGaps } from "@/lib/events/scoring/close";
import { loadTimes } from "@/lib/events/scoring/facts";
import { getApp } from "@/lib/platform/app";

export const generateMetadata = titled("Rules");

const REVISIONS_SHOWN = 50;

export default async function AboutEventPage(props: EventProps): Promise<ReactNode> {
  const event = await eventOr404(props);
  const { db, clock } = getApp();
  const revisions = await listRevisions(db, event.id);
  const gaps = event.closedAt ? [] : describeGaps(event, await loadTimes(db, event));
  return (
    <>
      <EventHeader event={event} current="about" title="Rules" />
      <Columns>
        <div className="space-y-4">
          {event.description && (
            <Card title="From the organiser">
              <Markdown text={event.description} />
            </Card>
          )}
          <Card title="How it is scored">
            <EventRules event={event} now={clock()} />
          </Card>
        </div>
        <div className="space-y-4">
          {event.tiers.length > 0 && (
            <Card flush title="Tiers">
              <TiersTable event={event} />
            </Card>
          )}
          {gaps.length > 0 && (
            <Card title="Gaps in the readings">
              <p className="text-sm">{gaps.join(" ")}</p>
            </Card>
          )}
          {revisions.length > 0 && (
            <Card title="The stored result">
              <ul className="space-y-3 text-sm">
                {revisions.slice(0, REVISIONS_SHOWN).map(({ revision, storedAt, notes }) => (
                  <li key={revision}>
                    <a
                      className="link"
                      href={`${eventPath(event, "standings.csv")}?revision=${revision}`}
                    >{`Revision ${revision} (CSV)`}</a>{" "}
                    · <Time at={storedAt} />
                    <bdi className="sub">{notes.join(" ") || "The close of the event."}</bdi>
                  </li>
                ))}
              </ul>
            </Card>
          )}
        </div>
      </Columns>
    </>
  );
}

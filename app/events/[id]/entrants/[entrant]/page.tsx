import type { Metadata } from "next";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { withPreview } from "@/app/_server/metadata";
import { queryOf, siteOrigin } from "@/app/_server/request";
import { entrantOr404, type EntrantProps } from "@/app/events/lookup";
import { Chart } from "@/components/charts/chart";
import { Calendar } from "@/components/events/calendar";
import { hoursChart } from "@/components/events/charts";
import { ExplanationCard } from "@/components/events/explanation";
import { PinMe } from "@/components/events/me";
import { Position } from "@/components/events/position";
import { EventLink } from "@/components/events/tabs";
import { BadgeCard } from "@/components/sharing/share-cards";
import { Emblem } from "@/components/teams/emblem";
import { Notice, type Tone } from "@/components/ui/feedback";
import { Card, Columns, Empty, PageHeader } from "@/components/ui/layout";
import { MoreLink } from "@/components/ui/link";
import { count } from "@/lib/core/format";
import { formatDay } from "@/lib/core/format-time";
import { dayOf } from "@/lib/core/time";
import { explainScore } from "@/lib/events/entrants/explain";
import type { Entered } from "@/lib/events/entrants/find";
import { calendarOf, loadHours } from "@/lib/events/entrants/history";
import { describeTier, outlookOf, type Outlook } from "@/lib/events/entrants/outlook";
import { describePosition, findPlace } from "@/lib/events/entrants/position";
import { describeRuling } from "@/lib/events/news";
import { entrantPath } from "@/lib/events/paths";
import { lookOfEntrant } from "@/lib/events/sharing";
import { shownName } from "@/lib/events/shown-name";
import { describeMinimums } from "@/lib/events/words";
import { getApp } from "@/lib/platform/app";
import { EntrantRigs } from "./rigs";

export async function generateMetadata(props: EntrantProps): Promise<Metadata> {
  const { event, entrant } = await entrantOr404(props);
  return withPreview(
    `${shownName(entrant.name)} · ${event.name}`,
    `${entrantPath(entrant)}/preview.png`,
  );
}

const TONES: Record<Outlook["verdict"], Tone> = {
  qualified: "good",
  open: "good",
  "at-risk": "warn",
  out: "bad",
};

function Standing({ event, entrant }: Entered): ReactNode {
  const { points, hasUnits, followsPerson } = event.traits;
  if (entrant.questions)
    return (
      <Notice tone="warn">
        A change in this total looks unusual, and waits for the organiser. Nothing is lost
        meanwhile.
      </Notice>
    );
  if (entrant.counterId || event.closedAt) return null;
  if (event.entry === "teams") return <Notice>No total has been read for this team yet.</Notice>;
  if (!event.source.readAt)
    return (
      <Notice>The team’s list has not been read yet, so this name has not been checked.</Notice>
    );
  return (
    <Notice tone="warn">
      {followsPerson
        ? "This account is not in the team’s list yet. It counts from the first reading after it joins."
        : `This name has no ${points} for the team yet. It will be found ${hasUnits ? "with its first work unit" : "once it scores"}; if you have returned one, check the name and team in your client.`}
    </Notice>
  );
}

export default async function EntrantPage(props: EntrantProps): Promise<ReactNode> {
  const entered = await entrantOr404(props);
  const { event, entrant } = entered;
  const { db, clock } = getApp();
  const [now, calendar, asked] = [clock(), calendarOf(entered), (await queryOf(props)).day];
  const day = asked
    ? (calendar.find(({ start }) => dayOf(start) === asked) ?? notFound()).start
    : undefined;
  const [place, explanation, hours, origin] = await Promise.all([
    findPlace(db, entered),
    explainScore(db, entered),
    loadHours(db, entered, day),
    siteOrigin(),
  ]);
  const [name, path, outlook] = [
    shownName(entrant.name),
    entrantPath(entrant),
    outlookOf(entered, now),
  ];
  const position = describePosition(entered, place, now);
  const advice = [
    ...position.advice.slice(0, outlook ? -1 : undefined),
    describeTier(entered) ?? [],
  ].flat();
  const verdicts = explanation.rulings.filter(
    ({ kind, activeDays }) => kind !== "correction" || activeDays,
  );
  const excused =
    entrant.excusedDays > 0 ? `, and ${entrant.excusedDays} more that could not be read` : "";
  return (
    <>
      <PageHeader
        eyebrow={<EventLink event={event} />}
        title={name}
        emblem={<Emblem look={lookOfEntrant(event, entrant)} />}
        actions={<PinMe eventId={event.id} id={entrant.id} name={name} />}
      >
        {event.groups[entrant.group ?? -1]}
      </PageHeader>
      <Standing {...entered} />
      {verdicts.map((ruling) => (
        <Notice
          key={ruling.id}
          tone={ruling.kind === "disqualification" && entrant.isDisqualified ? "bad" : "neutral"}
        >
          {formatDay(ruling.at)}: <bdi>{name}</bdi> {describeRuling(event, ruling)}
        </Notice>
      ))}
      <Columns>
        <div className="space-y-4">
          <section aria-label="Rank and rivals" className="card space-y-2 p-4 text-sm sm:px-5">
            <Position {...position} advice={advice} />
          </section>
          {outlook && (
            <Card title="Can I still qualify?" hint={`It takes ${describeMinimums(event)}.`}>
              <Notice tone={TONES[outlook.verdict]}>
                <b>{outlook.answer}</b>
                {outlook.details.map((line) => `\n${line}`)}
              </Notice>
            </Card>
          )}
          <Card
            title="Active days"
            hint={`${count(entrant.activeDays, "active day")}${excused}. Days are in UTC.`}
          >
            <Calendar event={event} days={calendar} now={now} path={path} />
          </Card>
          <EntrantRigs {...entered} />
        </div>
        <div className="space-y-4">
          <Card
            id="hours"
            title={day ? `Hour by hour, ${formatDay(day)}` : "Hour by hour"}
            hint={
              !day && hours.length > 0 && "The latest days. Choose one in the calendar for another."
            }
            actions={day && <MoreLink href={`${path}#hours`}>Latest</MoreLink>}
          >
            {hours.length > 0 ? (
              <Chart spec={hoursChart(event, hours)} />
            ) : (
              <Empty>
                {now < event.startsAt
                  ? "It fills in from the start."
                  : "There is no reading for this time yet."}
              </Empty>
            )}
          </Card>
          {now >= event.startsAt && <ExplanationCard entered={entered} explanation={explanation} />}
          <BadgeCard origin={origin} path={path} />
        </div>
      </Columns>
    </>
  );
}

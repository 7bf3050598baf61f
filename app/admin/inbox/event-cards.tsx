import type { ReactNode } from "react";
import { Form, Submit } from "@/components/forms/form";
import { Facts, type Figure } from "@/components/ui/figures";
import { Card } from "@/components/ui/layout";
import { Link } from "@/components/ui/link";
import { Time } from "@/components/ui/time";
import { ordinal } from "@/lib/core/format";
import { isRefusal } from "@/lib/core/refusal";
import type { Claim } from "@/lib/events/entrants/claims";
import { previewEventAnswer } from "@/lib/events/entrants/decide";
import {
  describeEventCase,
  eventChoices,
  type DecidedCase,
  type EventCase,
} from "@/lib/events/entrants/questions";
import type { SiteEvent } from "@/lib/events/event";
import { entrantPath, eventPath } from "@/lib/events/paths";
import { shownName } from "@/lib/events/shown-name";
import { amountIn } from "@/lib/events/words";
import { getApp } from "@/lib/platform/app";
import { wordsFor } from "@/lib/review/questions/wording";
import { answer } from "./actions";

/** It may have been decided elsewhere while this page was being drawn. */
async function Effect({
  subject,
  choice,
}: {
  subject: EventCase;
  choice: string;
}): Promise<ReactNode> {
  const effect = await previewEventAnswer(getApp().db, subject.id, choice).catch(
    (error: unknown) => {
      if (!isRefusal(error)) throw error;
    },
  );
  if (!effect) return null;
  const standing = (points: number, rank: number): string =>
    `${amountIn(subject.event, points)}${points > 0 ? `, ${ordinal(rank)}` : ""}`;
  const [before, after] = [
    standing(effect.pointsBefore, effect.rankBefore),
    standing(effect.pointsAfter, effect.rankAfter),
  ];
  return (
    <p className="text-sm font-medium">
      {before === after ? `They stay on ${before}.` : `From ${before} to ${after}.`}
    </p>
  );
}

function About({ subject: { event, entrant } }: { subject: EventCase }): ReactNode {
  return <Link href={`/admin${entrantPath(entrant)}`}>{`In ${event.name}`}</Link>;
}

export function EventQuestionCard({ subject }: { subject: EventCase }): ReactNode {
  const { id, question, entrant } = subject;
  const { title, summary } = describeEventCase(subject, shownName(entrant.name));
  return (
    <Card
      level={3}
      title={title}
      hint={
        <>
          {summary} <About subject={subject} />
        </>
      }
    >
      <Form action={answer} hidden={{ item: id }}>
        {eventChoices(question).map((choice, index) => {
          const { label, meaning } = wordsFor(question.kind, choice);
          return (
            <div key={choice} className="space-y-2 rounded-xl border border-line p-3">
              <p className="text-sm text-muted">{meaning}</p>
              <Effect {...{ subject, choice }} />
              <Submit intent={choice} tone={index === 0 ? "primary" : "plain"}>
                {label}
              </Submit>
            </div>
          );
        })}
      </Form>
    </Card>
  );
}

export function EventDecidedCard({ subject }: { subject: DecidedCase }): ReactNode {
  const {
    id,
    question,
    entrant,
    decision: { choice, author, decidedAt },
  } = subject;
  return (
    <Card
      level={3}
      title={describeEventCase(subject, shownName(entrant.name)).title}
      hint={
        <>
          <About subject={subject} />, decided by <bdi>{author}</bdi>, <Time at={decidedAt} />
        </>
      }
    >
      <p className="text-sm">
        {choice && wordsFor(question.kind, choice).done} Undoing it asks you again.
      </p>
      <Form action={answer} hidden={{ item: id }}>
        <Effect subject={subject} choice="undo" />
        <Submit intent="undo" tone="plain">
          Undo the decision
        </Submit>
      </Form>
    </Card>
  );
}

export function ClaimCard({
  claim: { id, entrant, eventName, first, second },
}: {
  claim: Claim;
}): ReactNode {
  const details = (label: string, { at, contact, group }: Claim["first"]): Figure => ({
    label,
    value: <bdi>{[contact ?? "No contact", group].filter(Boolean).join(" · ")}</bdi>,
    note: at && <Time at={at} />,
  });
  return (
    <Card
      level={3}
      title={`${shownName(entrant.name)} has signed up twice`}
      hint={`In ${eventName}. Nobody can prove that a name is theirs, so ask them if it matters. The score is the name’s either way.`}
    >
      <Facts figures={[details("First", first), details("Second", second)]} />
      <Form action={answer} hidden={{ item: `claim-${id}` }} inline>
        <Submit intent="keep-first">Keep the first</Submit>
        <Submit intent="use-second" tone="plain">
          Use the second
        </Submit>
      </Form>
    </Card>
  );
}

export function SourceTroubleCard({
  event,
  message,
}: {
  event: SiteEvent;
  message: string;
}): ReactNode {
  return (
    <Card
      level={3}
      title="An event waits for a reading"
      hint={<Link href={`/admin${eventPath(event)}`}>{event.name}</Link>}
    >
      <p className="text-sm">{message}</p>
    </Card>
  );
}

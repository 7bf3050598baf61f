import type { ReactNode } from "react";
import { Effects } from "@/components/admin/effects";
import { Chart } from "@/components/charts/chart";
import type { ChartSpec } from "@/components/charts/spec";
import { TextField } from "@/components/forms/fields";
import { Form, Submit } from "@/components/forms/form";
import { Facts, type Figure } from "@/components/ui/figures";
import { Card } from "@/components/ui/layout";
import { Link } from "@/components/ui/link";
import { Time } from "@/components/ui/time";
import { formatNumber } from "@/lib/core/format";
import { isRefusal } from "@/lib/core/refusal";
import { getApp } from "@/lib/platform/app";
import type { SheetSource } from "@/lib/review/effects";
import { previewAnswer, type Answer } from "@/lib/review/questions/decide";
import { choicesFor, type Case, type DecisionRow } from "@/lib/review/questions/list";
import { risesAround } from "@/lib/review/questions/rises";
import { amountOf, describeCase, wordsFor } from "@/lib/review/questions/wording";
import { decide } from "./actions";

function factsOf({ question, hardwareName, averagePpd, lastReadPoints }: Case): Figure[] {
  const { figure, kind, units, before, since, at } = question;
  const isPoints = figure === "points";
  return [
    isPoints && { label: "Expected PPD", value: formatNumber(averagePpd), note: hardwareName },
    units !== null && { label: "WUs in the gain", value: formatNumber(units) },
    { label: kind === "drop" ? "Last good reading" : "Earned after", value: <Time at={since} /> },
    { label: "First seen", value: <Time at={at} /> },
    { label: isPoints ? "Total before" : "WUs before", value: formatNumber(before) },
    isPoints && { label: "Total now", value: formatNumber(lastReadPoints) },
  ].flatMap((figure) => figure || []);
}

async function RisesChart({
  subject: { question, displayName, averagePpd },
}: {
  subject: Case;
}): Promise<ReactNode> {
  const app = getApp();
  const hours = await risesAround(app.db, question, app.clock());
  const spec: ChartSpec = {
    id: `question-${question.id}`,
    kind: "bars",
    description: `Hourly rise in the total of ${displayName}, around a gain of ${amountOf(question)}.`,
    resolution: "hour",
    times: hours.map(({ start }) => start.getTime()),
    series: [{ name: "Raw points", values: hours.map(({ rise }) => rise) }],
    missing: hours.flatMap(({ rise }, slot) => (rise === null ? [slot] : [])),
    reference: { name: "Expected from PPD", values: hours.map(() => Math.round(averagePpd / 24)) },
  };
  return <Chart spec={spec} />;
}

interface Props {
  subject: Case;
  sheetOf: SheetSource;
}

/** It may have been decided elsewhere while this page was being drawn. */
async function Preview({
  subject,
  sheetOf,
  answer,
}: Props & { answer: Answer }): Promise<ReactNode> {
  const effects = await previewAnswer(getApp(), subject.question.id, answer, sheetOf).catch(
    (error: unknown) => {
      if (!isRefusal(error)) throw error;
    },
  );
  return effects ? <Effects effects={effects} /> : null;
}

function ParticipantLink({ subject }: { subject: Case }): ReactNode {
  return <Link href={`/participants/${subject.participantId}`}>Open their page</Link>;
}

export function QuestionCard({ subject, sheetOf }: Props): ReactNode {
  const { question, displayName } = subject;
  const { title, summary } = describeCase(subject, displayName);
  const reason =
    question.kind === "hold"
      ? "That is too much to believe, so it waits for you, and so does what they earn after it."
      : summary;
  return (
    <Card
      level={3}
      title={title}
      hint={
        <>
          {reason} <ParticipantLink subject={subject} />
        </>
      }
    >
      <Facts figures={factsOf(subject)} />
      {question.figure === "points" && question.kind !== "drop" && <RisesChart subject={subject} />}
      <Form action={decide} hidden={{ id: question.id }}>
        {choicesFor(subject).map((choice, index) => {
          const { label, meaning } = wordsFor(question.kind, choice);
          return (
            <div key={choice} className="space-y-2 rounded-xl border border-line p-3">
              <p className="text-sm text-muted">{meaning}</p>
              <Preview {...{ subject, sheetOf }} answer={choice} />
              <Submit intent={choice} tone={index === 0 ? "primary" : "plain"}>
                {label}
              </Submit>
            </div>
          );
        })}
        <TextField
          name="reason"
          label="Note"
          hint="Optional, for the audit trail. You can undo any of these."
        />
      </Form>
    </Card>
  );
}

/** Working out an undo replays from the decision on, so only the one that was asked for shows it. */
export function DecidedCard({
  subject,
  sheetOf,
  undoing,
}: Props & { subject: { decision: DecisionRow }; undoing: boolean }): ReactNode {
  const {
    question,
    displayName,
    decision: { choice, author, decidedAt, reason },
  } = subject;
  const anchor = `decided-${question.id}`;
  return (
    <Card
      id={anchor}
      level={3}
      title={describeCase(subject, displayName).title}
      hint={
        <>
          Decided by <bdi>{author}</bdi>, <Time at={decidedAt} />
        </>
      }
    >
      <p className="text-sm">
        {choice && wordsFor(question.kind, choice).done}{" "}
        {reason && <bdi className="sub">{reason}</bdi>}
      </p>
      {undoing ? (
        <Form action={decide} hidden={{ id: question.id }}>
          <p className="text-sm text-muted">Undoing it asks you again.</p>
          <Preview {...{ subject, sheetOf }} answer="undo" />
          <Submit intent="undo" tone="plain">
            Undo the decision
          </Submit>
        </Form>
      ) : (
        <p className="text-sm">
          <Link href={`/admin/inbox?undo=${question.id}#${anchor}`}>Undo…</Link>
        </p>
      )}
    </Card>
  );
}

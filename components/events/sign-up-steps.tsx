"use client";

import { useEffect, useRef, type ReactNode } from "react";
import { Submit, useForm } from "@/components/forms/form";
import { Notice } from "@/components/ui/feedback";
import { formatNumber } from "@/lib/core/format";
import { AS_TYPED } from "@/lib/events/entrants/as-typed";
import type { NameQuestion, SignedUp } from "@/lib/events/entrants/sign-up";
import { entrantPath, eventPath } from "@/lib/events/paths";
import { shownName } from "@/lib/events/shown-name";
import type { Traits } from "@/lib/sources/lists/traits";
import { PinIfFree } from "./me";

interface Props {
  eventId: number;
  traits: Traits;
  /** The organiser is entering someone else. */
  admin?: boolean;
  /** The fields. */
  children: ReactNode;
}

function questionOf({ verdict, mayKeep, candidates }: NameQuestion, { hasIds }: Traits): string {
  if (verdict === "similar")
    return candidates.length > 1 ? "Did you mean one of these?" : "Did you mean this name?";
  if (!mayKeep)
    return "That name is not in the team’s list. Join the team at the project, and try again in an hour, or give your user ID instead.";
  if (verdict === "unread")
    return "The team’s list has not been read yet, so the name cannot be checked. Check its spelling and capitals yourself.";
  return hasIds
    ? "That user ID is not in the team’s list yet. Check it, and that you have joined the team. If both are right, sign up: it will be found with the next reading."
    : "That name has no points for this team yet. Check its spelling and the team. If both are right, sign up: it will be found with its first work unit.";
}

function Question({ question, traits }: { question: NameQuestion; traits: Traits }): ReactNode {
  const { asked, candidates, mayKeep } = question;
  const box = useRef<HTMLDivElement>(null);
  // On a phone it is below the fold, or behind the keyboard. `autoFocus` serves without JavaScript.
  useEffect(() => box.current?.focus(), [question]);
  return (
    <div
      ref={box}
      tabIndex={-1}
      autoFocus
      className="space-y-3 rounded-xl bg-warn-soft p-4 text-sm outline-none"
    >
      <input type="hidden" name="asked" value={asked} />
      <p role="status" className="font-medium text-warn">
        {questionOf(question, traits)}
      </p>
      {candidates.map(({ choice, key, name, points }) => (
        <p key={choice}>
          <Submit intent={choice}>Sign up as {shownName(name)}</Submit>
          <span className="sub pt-1">{`${traits.hasIds ? `User ID ${key}, with ` : ""}${formatNumber(points)} ${traits.points} so far`}</span>
        </p>
      ))}
      {mayKeep && (
        <Submit intent={AS_TYPED} tone={candidates.length > 0 ? "plain" : "primary"}>
          {candidates.length > 0 ? "No, keep" : "Sign up as"} {asked}
        </Submit>
      )}
    </div>
  );
}

const OUTCOMES: Record<SignedUp["status"], string> = {
  found: "was found, and is signed up.",
  waiting: "is signed up, and will be found as soon as it scores for this team.",
  again: "is signed up already.",
  claimed:
    "is signed up already, and its score counts either way. If your details differ from the first sign-up, the organiser will decide between them.",
};

/** A sign-up form's body: its fields, then a question about the name or the outcome. */
export function SignUpSteps({ eventId, traits, admin, children }: Props): ReactNode {
  const { data } = useForm<SignedUp | NameQuestion>();
  const done = data && "entrantId" in data ? data : undefined;
  const outcome = done && (
    <Notice tone={done.status === "claimed" ? "warn" : "good"} role="status">
      <b>
        <bdi>{shownName(done.name)}</bdi>
      </b>{" "}
      {OUTCOMES[done.status]}
    </Notice>
  );
  if (done && !admin)
    return (
      <>
        {outcome}
        <PinIfFree eventId={eventId} id={done.entrantId} />
        <p className="flex flex-wrap gap-2">
          <a href={entrantPath({ eventId, id: done.entrantId })} className="button button-primary">
            Open your page
          </a>
          <a href={eventPath({ id: eventId })} className="button">
            See the standings
          </a>
        </p>
      </>
    );
  const question = data && "verdict" in data ? data : undefined;
  return (
    <>
      {children}
      {/* First, so that Enter in a field checks the name and picks none. */}
      <Submit tone={question ? "plain" : "primary"}>
        {question ? "Check again" : admin ? "Add" : "Sign up"}
      </Submit>
      {question && <Question question={question} traits={traits} />}
      {outcome}
    </>
  );
}

import type { ReactNode } from "react";
import { SelectField, TextField } from "@/components/forms/fields";
import { Form, Submit } from "@/components/forms/form";
import { RequestDetails, RequestStateTag } from "@/components/requests/request-details";
import { MAX_SLOT_OPTIONS, slotName, slotOptions } from "@/components/requests/slot-fields";
import { Notice } from "@/components/ui/feedback";
import { Card, Disclosure } from "@/components/ui/layout";
import { Time } from "@/components/ui/time";
import { count, formatList, ordinal } from "@/lib/core/format";
import type { Category } from "@/lib/league/categories/queries";
import type { ApplicantNotes } from "@/lib/league/requests/applicants";
import { suggestApproval, type QueuedRequest } from "@/lib/league/requests/queue";
import { askerOf, type LeagueRequest } from "@/lib/league/requests/store";
import { approve, reject } from "./actions";

const ASKS: Record<LeagueRequest["kind"], string> = {
  application: "applies to join",
  change: "asks for a change",
  rename: "asks for a new display name",
  transfer: "asks for a transfer",
  leave: "asks to leave",
};

function Competition({ asked, rivals, waitingPlace, otherFreeSlots }: QueuedRequest): ReactNode {
  const free = asked?.freeNextMonth ?? 0;
  const elsewhere =
    otherFreeSlots.length > 0
      ? `Their slot is taken, but there is room in ${formatList(otherFreeSlots.map(slotName), 3)}.`
      : "No slot that fits their hardware is free.";
  return (
    <>
      {waitingPlace && (
        <Notice tone="neutral">{`${ordinal(waitingPlace)} on the waiting list. ${elsewhere}`}</Notice>
      )}
      {asked && rivals.length > 0 && (
        <Notice tone="warn">
          {`${rivals.length + 1} rivals for ${free > 0 ? `${count(free, "slot")} in ` : ""}${slotName(asked)}: also `}
          <bdi>{formatList(rivals.map(askerOf), 5)}</bdi>.
        </Notice>
      )}
    </>
  );
}

function Approval(queued: QueuedRequest): ReactNode {
  const { request, asked, otherFreeSlots } = queued;
  const { id, kind, state } = request;
  const { slots, immediate } = suggestApproval(queued);
  const options = slotOptions([
    ...(asked ? [asked] : []),
    ...otherFreeSlots.slice(0, MAX_SLOT_OPTIONS - 1),
  ]);
  const now = (
    <Submit key="now" intent="now" tone={immediate && state === "open" ? "primary" : "plain"}>
      Approve now
    </Submit>
  );
  const next = state === "open" && (
    <Submit key="next" intent="next" tone={immediate ? "plain" : "primary"}>
      Approve for next month
    </Submit>
  );
  return (
    <Form action={approve} hidden={{ id }}>
      {otherFreeSlots.length > 0 && (
        <SelectField name="slot" label="Team and category" options={options} initial={slots?.key} />
      )}
      {kind === "leave" && (
        <p className="text-sm text-muted">
          Their points so far stay with the team. Their passkey, rigs and requests are erased.
        </p>
      )}
      <div className="flex flex-wrap gap-2">{immediate ? [now, next] : [next, now]}</div>
    </Form>
  );
}

interface RequestCardProps {
  request: LeagueRequest;
  /** Unless it is closed. */
  queued?: QueuedRequest;
  categories: Category[];
  notes?: ApplicantNotes;
}

export function RequestCard({ request, queued, categories, notes }: RequestCardProps): ReactNode {
  const { id, kind, state, immediate, createdAt } = request;
  return (
    <Card
      level={3}
      title={`${askerOf(request)} ${ASKS[kind]}${immediate ? "" : " from next month"}`}
      hint={
        <>
          Request {id}, <Time at={createdAt} />
        </>
      }
      actions={<RequestStateTag state={state} />}
    >
      <RequestDetails {...{ request, categories, notes }} />
      {queued && (
        <>
          <Competition {...queued} />
          {queued.canBeDecided && <Approval {...queued} />}
          <Disclosure summary="Reject…">
            <Form action={reject} hidden={{ id }}>
              <TextField
                name="reason"
                label="Reason"
                hint="They will read it when they sign in. It is not public."
              />
              <Submit tone="danger">Reject</Submit>
            </Form>
          </Disclosure>
        </>
      )}
    </Card>
  );
}

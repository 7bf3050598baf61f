import type { ReactNode } from "react";
import { TextField } from "@/components/forms/fields";
import { Form, Submit } from "@/components/forms/form";
import { RequestDetails, RequestStateTag } from "@/components/requests/request-details";
import { Card, Disclosure } from "@/components/ui/layout";
import { Time } from "@/components/ui/time";
import type { LeagueRequest } from "@/lib/league/requests/store";
import { approve, reject } from "./actions";

export function RequestCard({ request }: { request: LeagueRequest }): ReactNode {
  const { id, kind, state, immediate, after, createdAt } = request;
  return (
    <Card
      level={3}
      title={`${after.displayName} ${kind === "application" ? "applies to join" : `asks for a change ${immediate ? "now" : "from next month"}`}`}
      hint={
        <>
          Request {id}, <Time at={createdAt} />
        </>
      }
      actions={<RequestStateTag state={state} />}
    >
      <RequestDetails request={request} />
      {(state === "open" || state === "deferred") && (
        <>
          <Form action={approve} hidden={{ id }} inline>
            <Submit intent="now" tone={immediate && state === "open" ? "primary" : "plain"}>
              Approve now
            </Submit>
            {state === "open" && (
              <Submit intent="next" tone={immediate ? "plain" : "primary"}>
                Approve for next month
              </Submit>
            )}
          </Form>
          <Disclosure summary="Reject…">
            <Form action={reject} hidden={{ id }}>
              <TextField
                name="reason"
                label="Reason"
                hint={
                  kind === "change"
                    ? "The participant will read it."
                    : "For the record: an applicant sees only the state."
                }
              />
              <Submit tone="danger">Reject</Submit>
            </Form>
          </Disclosure>
        </>
      )}
    </Card>
  );
}

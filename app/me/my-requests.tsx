import type { ReactNode } from "react";
import { Form, Submit } from "@/components/forms/form";
import { RequestDetails, RequestStateTag } from "@/components/requests/request-details";
import { Card } from "@/components/ui/layout";
import { Time } from "@/components/ui/time";
import type { Category } from "@/lib/league/categories/queries";
import type { LeagueRequest } from "@/lib/league/requests/store";
import { withdraw } from "./actions";

export function MyRequests({
  requests,
  categories,
}: {
  requests: LeagueRequest[];
  categories: Category[];
}): ReactNode {
  return requests.map((request) => (
    <Card
      key={request.id}
      title={`Request ${request.id}`}
      hint={
        <>
          <Time at={request.createdAt} />
          {request.state === "deferred" && request.applyAt ? (
            <>
              {" "}
              · starts on <Time at={request.applyAt} style="day" />
            </>
          ) : (
            !request.immediate && " · from next month"
          )}
        </>
      }
      actions={<RequestStateTag state={request.state} />}
    >
      <RequestDetails request={request} categories={categories} />
      {(request.state === "open" || request.state === "deferred") && (
        <Form action={withdraw} hidden={{ id: request.id }} inline>
          <Submit tone="plain">Withdraw</Submit>
        </Form>
      )}
    </Card>
  ));
}

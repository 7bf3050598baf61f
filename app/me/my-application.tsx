import type { ReactNode } from "react";
import { SignOut } from "@/app/login/sign-out";
import { Confirm } from "@/components/forms/confirm";
import { RequestDetails, RequestStateTag } from "@/components/requests/request-details";
import { AutoRefresh } from "@/components/site/auto-refresh";
import { Notice } from "@/components/ui/feedback";
import { Card, Narrow, PageHeader } from "@/components/ui/layout";
import { Link } from "@/components/ui/link";
import { Time } from "@/components/ui/time";
import { count, ordinal } from "@/lib/core/format";
import { listCategories } from "@/lib/league/categories/queries";
import { findHardware } from "@/lib/league/hardware/queries";
import { cameBack } from "@/lib/league/requests/describe";
import { listQueue, type QueuedRequest } from "@/lib/league/requests/queue";
import type { LeagueRequest } from "@/lib/league/requests/store";
import { getApp } from "@/lib/platform/app";
import { withdrawMyApplication } from "./actions";

function Outlook({
  request,
  queued,
}: {
  request: LeagueRequest;
  queued?: QueuedRequest;
}): ReactNode {
  const { state, applyAt, reason } = request;
  if (state === "deferred" && applyAt)
    return (
      <Notice tone="good">
        You are in! Your points count from <Time at={applyAt} style="day" />.
      </Notice>
    );
  if (state === "withdrawn") return <Notice tone="neutral">You withdrew this application.</Notice>;
  if (state !== "open")
    return (
      <Notice tone="bad">
        Your application was not accepted. The reason: <bdi className="font-semibold">{reason}</bdi>
      </Notice>
    );
  if (queued?.waitingPlace)
    return (
      <Notice>
        You are <b>{ordinal(queued.waitingPlace)} on the waiting list</b>. When a slot that fits
        your hardware comes free, the organiser can give it to you.
      </Notice>
    );
  const rivals = queued?.rivals.length ?? 0;
  return (
    <Notice>
      Your application is with the organiser.
      {rivals > 0 && ` ${count(rivals, "other person wants", "others want")} the same slot.`} Once
      it is approved, your points count and this page shows your score.
    </Notice>
  );
}

export async function MyApplication({ request }: { request: LeagueRequest }): Promise<ReactNode> {
  const { db } = getApp();
  const [queue, categories, hardware] = await Promise.all([
    listQueue(db),
    listCategories(db),
    findHardware(db, request.after.hardware.id),
  ]);
  const queued = queue.find((other) => other.request.id === request.id);
  return (
    <Narrow>
      <PageHeader
        eyebrow="My application"
        title={request.after.displayName}
        actions={<SignOut />}
      />
      {cameBack(request) && (
        <Notice tone="warn">
          Your application was approved, but could not be applied when the month began, so your
          points do not count yet. It is back with the organiser.
        </Notice>
      )}
      <Outlook request={request} queued={queued} />
      <Card
        title={`Request ${request.id}`}
        hint={<Time at={request.createdAt} />}
        actions={<RequestStateTag state={request.state} />}
      >
        <RequestDetails request={{ ...request, reason: null }} categories={categories} />
        {queued ? (
          <Confirm
            action={withdrawMyApplication}
            hidden={{}}
            label="Withdraw application…"
            confirm="Withdraw"
          >
            Your passkey is erased. You can apply again, behind those who are waiting.
          </Confirm>
        ) : (
          <Link
            href={hardware ? `/join?hardware=${hardware.id}` : "/join"}
            className="button button-primary"
          >
            Apply again
          </Link>
        )}
      </Card>
      {queued && <AutoRefresh />}
    </Narrow>
  );
}

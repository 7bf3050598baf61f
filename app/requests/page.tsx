import type { ReactNode } from "react";
import { RequestStateTag } from "@/components/requests/request-details";
import { Card, Empty, PageHeader } from "@/components/ui/layout";
import { Link } from "@/components/ui/link";
import { Time } from "@/components/ui/time";
import { publicSummary } from "@/lib/league/requests/describe";
import { listRequests } from "@/lib/league/requests/store";
import { getApp } from "@/lib/platform/app";

export const metadata = { title: "Requests" };

export default async function RequestsPage(): Promise<ReactNode> {
  const requests = await listRequests(getApp().db, undefined, 50);
  return (
    <>
      <PageHeader title="Requests">
        The latest applications and requests, and where they stand. For more about your own,{" "}
        <Link href="/me">sign in</Link>.
      </PageHeader>
      <Card>
        {requests.length === 0 && <Empty>Nobody has asked for anything yet.</Empty>}
        <ul className="divide-y divide-line text-sm">
          {requests.map((request) => {
            const { who, what } = publicSummary(request);
            return (
              <li
                key={request.id}
                className="flex flex-wrap items-center justify-between gap-2 py-3"
              >
                <p>
                  <bdi className="font-semibold">{who}</bdi>: {what}
                  <span className="sub">
                    Request {request.id}, <Time at={request.createdAt} />
                  </span>
                </p>
                <RequestStateTag state={request.state} />
              </li>
            );
          })}
        </ul>
      </Card>
    </>
  );
}

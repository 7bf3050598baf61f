import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { type PageProps, queryOf } from "@/app/_server/request";
import { RequestStateTag } from "@/components/requests/request-details";
import { Card, Empty, PageHeader } from "@/components/ui/layout";
import { Link } from "@/components/ui/link";
import { Pager } from "@/components/ui/pager";
import { withQuery } from "@/components/ui/switcher";
import { Time } from "@/components/ui/time";
import { findPage } from "@/lib/core/pages";
import { publicSummary } from "@/lib/league/requests/describe";
import { countRequests, listRequests } from "@/lib/league/requests/store";
import { getApp } from "@/lib/platform/app";

export const metadata = { title: "Requests" };

const PAGE_SIZE = 50;

export default async function RequestsPage(props: PageProps): Promise<ReactNode> {
  const { db } = getApp();
  const asked = await queryOf(props);
  const page = findPage(await countRequests(db), PAGE_SIZE, asked.page) ?? notFound();
  const requests = await listRequests(db, undefined, PAGE_SIZE, (page.number - 1) * PAGE_SIZE);
  return (
    <>
      <PageHeader title="Requests">
        Applications and requests, newest first, and where they stand. For more about your own,{" "}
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
      <Pager page={page} hrefOf={(page) => withQuery("/requests", { page })} />
    </>
  );
}

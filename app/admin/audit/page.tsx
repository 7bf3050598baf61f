import type { ReactNode } from "react";
import { queryOf, type PageProps } from "@/app/_server/request";
import { requireAccount } from "@/app/_server/session";
import { Tag } from "@/components/ui/feedback";
import { Card, Empty, PageHeader } from "@/components/ui/layout";
import { Link } from "@/components/ui/link";
import { SearchForm } from "@/components/ui/search-form";
import { withQuery } from "@/components/ui/switcher";
import { Time } from "@/components/ui/time";
import { parseId } from "@/lib/core/fields";
import { getApp } from "@/lib/platform/app";
import {
  AUDIT_PAGE_SIZE,
  changedFields,
  loadValueWords,
  searchAudit,
  type AuditRow,
} from "@/lib/platform/audit";
import { actionWords } from "@/lib/platform/audit-words";
import type { JobKind } from "@/lib/platform/jobs/types";
import { JOBS } from "@/lib/site/scheduler/registry";

export const metadata = { title: "Audit trail" };

function subjectOf({ action, subject }: AuditRow): string {
  return (action === "job.request" && JOBS[subject as JobKind]?.label) || subject;
}

export default async function AuditPage(props: PageProps): Promise<ReactNode> {
  await requireAccount();
  const { q = "", before = "" } = await queryOf(props);
  const { db } = getApp();
  const [events, values] = await Promise.all([
    searchAudit(db, q, parseId(before)),
    loadValueWords(db),
  ]);
  return (
    <>
      <PageHeader title="Audit trail">
        Who changed what, stored together with the change. Polls are under Operations.
      </PageHeader>
      <SearchForm
        action="/admin/audit"
        label="Search the audit trail"
        placeholder="A name, an action or a value"
        value={q}
      />
      <Card>
        {events.length === 0 && <Empty>Nothing matches. Try fewer words.</Empty>}
        <ol className="divide-y divide-line text-sm">
          {events.map((event) => (
            <li key={event.id} className="grid gap-x-6 gap-y-1 py-3 md:grid-cols-2">
              <p>
                <Tag>{actionWords(event.action)}</Tag>{" "}
                <bdi className="font-semibold">{subjectOf(event)}</bdi>
                <span className="sub">
                  <bdi>{event.actor}</bdi>, <Time at={event.at} />
                </span>
              </p>
              <ul className="text-xs">
                {changedFields(event, values).map(({ field, before, after }) => (
                  <li key={field}>
                    <span className="text-muted">{field}:</span> {before && <del>{before}</del>}{" "}
                    {before && after && "→"} <bdi>{after}</bdi>
                  </li>
                ))}
              </ul>
            </li>
          ))}
        </ol>
      </Card>
      {events.length === AUDIT_PAGE_SIZE && (
        <Link className="button" href={withQuery("/admin/audit", { q, before: events.at(-1)?.id })}>
          Older
        </Link>
      )}
    </>
  );
}

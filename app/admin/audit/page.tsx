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
import { AUDIT_PAGE_SIZE, changedFields, searchAudit } from "@/lib/platform/audit";

export const metadata = { title: "Audit trail" };

export default async function AuditPage(props: PageProps): Promise<ReactNode> {
  await requireAccount();
  const { q = "", before = "" } = await queryOf(props);
  const events = await searchAudit(getApp().db, q, parseId(before));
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
        {events.length === 0 && <Empty>Nothing matches.</Empty>}
        <ol className="divide-y divide-line text-sm">
          {events.map((event) => (
            <li key={event.id} className="grid gap-x-6 gap-y-1 py-3 md:grid-cols-2">
              <p>
                <Tag>{event.action}</Tag> <bdi className="font-semibold">{event.subject}</bdi>
                <span className="sub">
                  <bdi>{event.actor}</bdi>, <Time at={event.at} />
                </span>
              </p>
              <ul className="text-xs">
                {changedFields(event).map(({ field, before, after }) => (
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

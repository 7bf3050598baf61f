import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { queryOf, type PageProps } from "@/app/_server/request";
import { Tag } from "@/components/ui/feedback";
import { Card, Empty, PageHeader } from "@/components/ui/layout";
import { SearchForm } from "@/components/ui/search-form";
import { Pager } from "@/components/ui/pager";
import { Switcher, withQuery } from "@/components/ui/switcher";
import { OnPhones, Table } from "@/components/ui/table";
import { groupBy } from "@/lib/core/collections";
import {
  count,
  formatCompact,
  formatList,
  formatMultiplier,
  formatNumber,
} from "@/lib/core/format";
import { pageOf } from "@/lib/core/pages";
import { listHardware, type Hardware } from "@/lib/league/hardware/queries";
import { searchHardware } from "@/lib/league/hardware/search";
import { listRoster } from "@/lib/league/participants/roster";
import { getApp } from "@/lib/platform/app";
import { MAKE_NAMES } from "@/lib/scoring/hardware-kinds";

export const metadata = { title: "Hardware" };

const PAGE_SIZE = 50;

export default async function HardwarePage(props: PageProps): Promise<ReactNode> {
  const { db } = getApp();
  const [{ q, show, page: asked }, hardware, roster] = await Promise.all([
    queryOf(props),
    listHardware(db),
    listRoster(db),
  ]);
  const users = groupBy(roster, (participant) => participant.hardware.id);
  const matches = searchHardware(hardware, q).filter(({ id }) => show !== "used" || users.has(id));
  const page = pageOf(matches, PAGE_SIZE, asked) ?? notFound();
  const rows = page.items;
  const usedBy = ({ id }: Hardware): string =>
    formatList(users.get(id)?.map((user) => user.displayName) ?? [], 3);
  const name = (item: Hardware): ReactNode => (
    <>
      <a className="name" href={`/hardware/${item.id}`}>
        {item.displayName}
      </a>{" "}
      {item.unlisted && <Tag tone="warn">Unlisted</Tag>}
      <span className="sub">{`${MAKE_NAMES[item.make]} ${item.type}${item.name === item.displayName ? "" : ` · ${item.name}`}`}</span>
      <OnPhones>{`${formatCompact(item.averagePpd)} PPD${users.has(item.id) ? ` · used by ${usedBy(item)}` : ""}`}</OnPhones>
    </>
  );
  return (
    <>
      <PageHeader title="Hardware">
        A multiplier is the best average PPD (points per day) divided by this hardware’s, so an old
        card running flat out matches a new one.
      </PageHeader>
      <SearchForm
        action="/hardware"
        label="Search hardware"
        placeholder="Such as RTX 3060"
        value={q}
      />
      <Card
        flush
        title={count(matches.length, "model")}
        actions={
          <Switcher
            label="Filter"
            choices={[
              { label: "All", href: withQuery("/hardware", { q }), current: show !== "used" },
              {
                label: "In use",
                href: withQuery("/hardware", { q, show: "used" }),
                current: show === "used",
              },
            ]}
          />
        }
      >
        {rows.length === 0 ? (
          <Empty>
            {hardware.length === 0
              ? "No hardware has been added yet."
              : "Nothing matches. Try only the model number."}
          </Empty>
        ) : (
          <Table
            label="Hardware"
            rows={rows}
            columns={[
              { header: "Model", kind: "name", cell: name },
              { header: "Used by", wide: true, cell: usedBy },
              {
                header: "Samples",
                kind: "figure",
                wide: true,
                cell: ({ samples }) => (samples === null ? "–" : formatNumber(samples)),
              },
              {
                header: "Average PPD",
                kind: "figure",
                wide: true,
                cell: ({ averagePpd }) => formatNumber(averagePpd),
              },
              {
                header: "Multiplier",
                kind: "figure",
                cell: ({ multiplier }) => (
                  <b className="font-semibold">{formatMultiplier(multiplier)}</b>
                ),
              },
            ]}
          />
        )}
      </Card>
      <Pager page={page} hrefOf={(page) => withQuery("/hardware", { q, show, page })} />
    </>
  );
}

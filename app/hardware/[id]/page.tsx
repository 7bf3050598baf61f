import type { Metadata } from "next";
import { notFound } from "next/navigation";
import { cache, type ReactNode } from "react";
import { findOr404 } from "@/app/_server/lookup";
import { queryOf, type PageProps } from "@/app/_server/request";
import { WithEmblem } from "@/components/history/with-emblem";
import { Notice } from "@/components/ui/feedback";
import { StatGrid } from "@/components/ui/figures";
import { Card, Columns, Empty, PageHeader } from "@/components/ui/layout";
import { NameLink } from "@/components/ui/link";
import { Pager } from "@/components/ui/pager";
import { withQuery } from "@/components/ui/switcher";
import { Table } from "@/components/ui/table";
import { Time } from "@/components/ui/time";
import { count, formatMultiplier, formatNumber } from "@/lib/core/format";
import { pageOf } from "@/lib/core/pages";
import { findHardware, listMultiplierChanges } from "@/lib/league/hardware/queries";
import { usersOf } from "@/lib/league/participants/roster";
import { loadLooks } from "@/lib/league/teams/looks";
import { getApp } from "@/lib/platform/app";
import { MAKE_NAMES } from "@/lib/scoring/hardware-kinds";

type Props = PageProps<{ id: string }>;

const USERS_PER_PAGE = 24;
const CHANGES_PER_PAGE = 12;

const hardwareAt = cache((id: string) => findOr404(id, findHardware));

export async function generateMetadata({ params }: Props): Promise<Metadata> {
  return { title: (await hardwareAt((await params).id)).displayName };
}

export default async function HardwareDetailPage(props: Props): Promise<ReactNode> {
  const { db } = getApp();
  const hardware = await hardwareAt((await props.params).id);
  const [query, allChanges, allUsers] = await Promise.all([
    queryOf(props),
    listMultiplierChanges(db, hardware.id),
    usersOf(db, hardware.id),
  ]);
  const changes = pageOf(allChanges, CHANGES_PER_PAGE, query.history) ?? notFound();
  const users = pageOf(allUsers, USERS_PER_PAGE, query.page) ?? notFound();
  const looks = await loadLooks(
    db,
    users.items.map((user) => user.team.id),
  );
  const address = (pages: Record<string, number | undefined>): string =>
    withQuery(`/hardware/${hardware.id}`, { ...query, ...pages });
  return (
    <>
      <PageHeader
        eyebrow={`${MAKE_NAMES[hardware.make]} ${hardware.type}`}
        title={hardware.displayName}
      >
        {hardware.name !== hardware.displayName && hardware.name}
      </PageHeader>
      {hardware.unlisted && (
        <Notice tone="warn">
          LARS no longer lists this hardware, so it keeps its last multiplier.
        </Notice>
      )}
      <StatGrid
        figures={[
          { label: "Multiplier", value: formatMultiplier(hardware.multiplier) },
          { label: "Average PPD", value: formatNumber(hardware.averagePpd) },
          {
            label: "Samples",
            value: hardware.samples === null ? "–" : formatNumber(hardware.samples),
          },
          { label: "Source", value: hardware.source === "lars" ? "LARS" : "The organiser" },
        ]}
      />
      <Columns>
        <Card title="Multiplier history" id="history" flush>
          <Table
            label="Multiplier history"
            rows={changes.items}
            columns={[
              { header: "From", kind: "name", cell: ({ at }) => <Time at={at} style="day" /> },
              {
                header: "Average PPD",
                kind: "figure",
                cell: ({ averagePpd }) => formatNumber(averagePpd),
              },
              {
                header: "Multiplier",
                kind: "figure",
                cell: ({ multiplier }) => formatMultiplier(multiplier),
              },
            ]}
          />
          <div className="p-4 empty:hidden">
            <Pager
              label="Pages of the history"
              page={changes}
              hrefOf={(history) => `${address({ history })}#history`}
            />
          </div>
        </Card>
        <Card
          title="Who uses it"
          id="users"
          hint={allUsers.length > 0 && count(allUsers.length, "participant")}
        >
          {allUsers.length === 0 && <Empty>Nobody at the moment.</Empty>}
          <div className="grid grid-cols-2 gap-3 text-sm empty:hidden">
            {users.items.map(({ id, displayName, team }) => (
              <WithEmblem key={id} look={looks.get(team.id)}>
                <NameLink kind="participant" id={id}>
                  {displayName}
                </NameLink>
                <bdi className="sub">{team.name}</bdi>
              </WithEmblem>
            ))}
          </div>
          <Pager
            label="Pages of participants"
            page={users}
            hrefOf={(page) => `${address({ page })}#users`}
          />
        </Card>
      </Columns>
    </>
  );
}

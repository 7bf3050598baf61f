import type { Metadata } from "next";
import type { ReactNode } from "react";
import { findOr404 } from "@/app/_server/lookup";
import type { PageProps } from "@/app/_server/request";
import { Notice } from "@/components/ui/feedback";
import { StatGrid } from "@/components/ui/figures";
import { Card, Columns, Empty, PageHeader } from "@/components/ui/layout";
import { NameLink } from "@/components/ui/link";
import { Table } from "@/components/ui/table";
import { Time } from "@/components/ui/time";
import { formatMultiplier, formatNumber } from "@/lib/core/format";
import { findHardware, listMultiplierChanges } from "@/lib/league/hardware/queries";
import { usersOf } from "@/lib/league/participants/roster";
import { getApp } from "@/lib/platform/app";
import { MAKE_NAMES } from "@/lib/scoring/hardware-kinds";

type Props = PageProps<{ id: string }>;

export async function generateMetadata({ params }: Props): Promise<Metadata> {
  return { title: (await findOr404((await params).id, findHardware)).displayName };
}

export default async function HardwareDetailPage({ params }: Props): Promise<ReactNode> {
  const { db } = getApp();
  const hardware = await findOr404((await params).id, findHardware);
  const [changes, users] = await Promise.all([
    listMultiplierChanges(db, hardware.id),
    usersOf(db, hardware.id),
  ]);
  return (
    <>
      <PageHeader
        eyebrow={`${MAKE_NAMES[hardware.make]} ${hardware.type}`}
        title={hardware.displayName}
      >
        {hardware.name}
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
        <Card title="Multiplier history" flush>
          <Table
            label="Multiplier history"
            rows={changes}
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
        </Card>
        <Card title="Who uses it">
          {users.length === 0 && <Empty>Nobody at the moment.</Empty>}
          {users.map(({ id, displayName, team }) => (
            <p key={id} className="text-sm">
              <NameLink kind="participant" id={id}>
                {displayName}
              </NameLink>
              <span className="sub">{team.name}</span>
            </p>
          ))}
        </Card>
      </Columns>
    </>
  );
}

import type { ReactNode } from "react";
import { requireAccount } from "@/app/_server/session";
import { DataTable, type DataColumn } from "@/components/admin/data-table";
import { Card, PageHeader } from "@/components/ui/layout";
import { Link } from "@/components/ui/link";
import { groupBy } from "@/lib/core/collections";
import { listHardware } from "@/lib/league/hardware/queries";
import { searchHardware } from "@/lib/league/hardware/search";
import { listRoster } from "@/lib/league/participants/roster";
import { getApp } from "@/lib/platform/app";
import { MAKE_NAMES } from "@/lib/scoring/hardware-kinds";
import { JobCard } from "../job-card";

export const metadata = { title: "Manage hardware" };

const COLUMNS: DataColumn[] = [
  { key: "displayName", header: "Model" },
  { key: "name", header: "Name" },
  { key: "kind", header: "Kind" },
  { key: "source", header: "Source" },
  { key: "users", header: "Used by", kind: "number" },
  { key: "averagePpd", header: "Average PPD", kind: "number" },
  { key: "multiplier", header: "Multiplier", kind: "multiplier" },
];

export default async function HardwareAdmin(): Promise<ReactNode> {
  await requireAccount();
  const { db } = getApp();
  const users = groupBy(await listRoster(db), (participant) => participant.hardware.id);
  const rows = searchHardware(await listHardware(db)).map(
    ({ id, name, displayName, make, type, source, unlisted, averagePpd, multiplier }) => ({
      href: `/admin/hardware/${id}`,
      name,
      displayName,
      kind: `${MAKE_NAMES[make]} ${type}`,
      source: source === "manual" ? "Manual" : unlisted ? "LARS, unlisted" : "LARS",
      users: users.get(id)?.length ?? 0,
      averagePpd,
      multiplier,
    }),
  );
  return (
    <>
      <PageHeader
        title="Hardware"
        actions={
          <Link href="/admin/hardware/new" className="button">
            Add hardware
          </Link>
        }
      />
      <JobCard kind="lars" />
      <Card flush>
        <DataTable
          label="hardware"
          columns={COLUMNS}
          rows={rows}
          empty="No hardware yet. Import it from LARS."
        />
      </Card>
    </>
  );
}

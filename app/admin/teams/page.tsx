import type { ReactNode } from "react";
import { requireAccount } from "@/app/_server/session";
import { DataTable, type DataColumn } from "@/components/admin/data-table";
import { Card, PageHeader } from "@/components/ui/layout";
import { Link } from "@/components/ui/link";
import { groupBy } from "@/lib/core/collections";
import { listRoster } from "@/lib/league/participants/roster";
import { listVacancies } from "@/lib/league/participants/vacancies";
import { listTeams } from "@/lib/league/teams/queries";
import { getApp } from "@/lib/platform/app";

export const metadata = { title: "Manage teams" };

const COLUMNS: DataColumn[] = [
  { key: "name", header: "Team" },
  { key: "captain", header: "Captain" },
  { key: "room", header: "Has room in" },
  { key: "members", header: "Members", kind: "number" },
];

export default async function TeamsAdmin(): Promise<ReactNode> {
  await requireAccount();
  const { db } = getApp();
  const members = groupBy(await listRoster(db), (participant) => participant.team.id);
  const vacancies = groupBy(await listVacancies(db), (vacancy) => vacancy.team.id);
  const rows = (await listTeams(db)).map(({ id, name }) => ({
    href: `/admin/teams/${id}`,
    name,
    captain: members.get(id)?.find((member) => member.captain)?.displayName ?? "",
    room:
      vacancies
        .get(id)
        ?.map(({ category }) => category.name)
        .join(", ") ?? "",
    members: members.get(id)?.length ?? 0,
  }));
  return (
    <>
      <PageHeader
        title="Teams"
        actions={
          <Link href="/admin/teams/new" className="button button-primary">
            Add team
          </Link>
        }
      />
      <Card flush>
        <DataTable label="teams" columns={COLUMNS} rows={rows} empty="No teams yet." />
      </Card>
    </>
  );
}

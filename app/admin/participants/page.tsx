import type { ReactNode } from "react";
import { requireAccount } from "@/app/_server/session";
import { DataTable, type DataColumn } from "@/components/admin/data-table";
import { Card, PageHeader } from "@/components/ui/layout";
import { Link } from "@/components/ui/link";
import { getApp } from "@/lib/platform/app";
import { monthOf } from "@/lib/scoring/calendar";
import { loadSheet } from "@/lib/standings/load-sheet";
import { rankSheet } from "@/lib/standings/standings";

export const metadata = { title: "Manage participants" };

const COLUMNS: DataColumn[] = [
  { key: "displayName", header: "Participant" },
  { key: "foldingName", header: "Folding name" },
  { key: "team", header: "Team" },
  { key: "category", header: "Category" },
  { key: "hardware", header: "Hardware" },
  { key: "multiplier", header: "Multiplier", kind: "multiplier" },
  { key: "score", header: "This month", kind: "number" },
];

export default async function ParticipantsAdmin(): Promise<ReactNode> {
  await requireAccount();
  const app = getApp();
  const sheet = await loadSheet(app.db, monthOf(app.clock()));
  const { teams, categories } = rankSheet(sheet);
  // The standings cut a name that is an e-mail address.
  const wholeNames = new Map(
    sheet.members.map((member) => [member.membershipId, member.foldingName]),
  );
  const rows = teams
    .flatMap((team) => [...team.members, ...team.retired])
    .sort((a, b) => a.displayName.localeCompare(b.displayName))
    .map((member) => ({
      href: `/admin/participants/${member.participantId}`,
      displayName: member.displayName,
      foldingName: wholeNames.get(member.membershipId) ?? member.foldingName,
      team: `${member.team.name}${member.captain ? " (captain)" : member.movedTo ? ` (moved to ${member.movedTo})` : member.retired ? " (retired)" : ""}`,
      category:
        categories.find(({ key }) => key === member.categoryKey)?.name ?? "Deleted category",
      hardware: member.hardware.displayName,
      multiplier: member.hardware.multiplier,
      score: member.score.multiplied,
    }));
  return (
    <>
      <PageHeader
        title="Participants"
        actions={
          <>
            <Link href="/admin/roster" className="button">
              Import a roster
            </Link>
            <Link href="/admin/participants/new" className="button button-primary">
              Add participant
            </Link>
          </>
        }
      />
      <Card flush>
        <DataTable
          label="participants"
          columns={COLUMNS}
          rows={rows}
          empty="No participants yet."
        />
      </Card>
    </>
  );
}

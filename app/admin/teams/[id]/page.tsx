import type { ReactNode } from "react";
import { findOr404 } from "@/app/_server/lookup";
import type { PageProps } from "@/app/_server/request";
import { requireAccount } from "@/app/_server/session";
import { Confirm } from "@/components/forms/confirm";
import { Card, Narrow, PageHeader } from "@/components/ui/layout";
import { findEditableTeam } from "@/lib/league/teams/queries";
import { removeTeam } from "../actions";
import { TeamForm } from "../team-form";

export const metadata = { title: "Edit team" };

export default async function EditTeamPage({
  params,
}: PageProps<{ id: string }>): Promise<ReactNode> {
  await requireAccount();
  const team = await findOr404((await params).id, findEditableTeam);
  return (
    <Narrow>
      <PageHeader eyebrow="Team" title={team.name} />
      <Card>
        <TeamForm team={team} />
      </Card>
      <Confirm action={removeTeam} hidden={{ id: team.id }} label="Delete team…" confirm="Delete">
        Only an empty team can be deleted. Points that former members earned for it this month stay
        in the standings, and so do past results.
      </Confirm>
    </Narrow>
  );
}

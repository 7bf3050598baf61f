import type { ReactNode } from "react";
import { requireAccount } from "@/app/_server/session";
import { Card, Narrow, PageHeader } from "@/components/ui/layout";
import { TeamForm } from "../team-form";

export const metadata = { title: "Add team" };

export default async function NewTeamPage(): Promise<ReactNode> {
  await requireAccount();
  return (
    <Narrow>
      <PageHeader title="Add team" />
      <Card>
        <TeamForm />
      </Card>
    </Narrow>
  );
}

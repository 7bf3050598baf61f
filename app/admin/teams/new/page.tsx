import type { ReactNode } from "react";
import { requireStaff } from "@/app/_server/session";
import { Card, Narrow, PageHeader } from "@/components/ui/layout";
import { TeamForm } from "../team-form";

export const metadata = { title: "Add team" };

export default async function NewTeamPage(): Promise<ReactNode> {
  await requireStaff();
  return (
    <Narrow>
      <PageHeader title="Add team" />
      <Card>
        <TeamForm />
      </Card>
    </Narrow>
  );
}

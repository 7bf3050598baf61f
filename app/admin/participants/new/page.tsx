import type { ReactNode } from "react";
import { requireAccount } from "@/app/_server/session";
import { Card, Narrow, PageHeader } from "@/components/ui/layout";
import { ParticipantForm } from "../participant-form";

export const metadata = { title: "Add participant" };

export default async function NewParticipantPage(): Promise<ReactNode> {
  await requireAccount();
  return (
    <Narrow>
      <PageHeader title="Add participant" />
      <Card>
        <ParticipantForm />
      </Card>
    </Narrow>
  );
}

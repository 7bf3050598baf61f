import type { ReactNode } from "react";
import { requireAccount } from "@/app/_server/session";
import { Card, Narrow, PageHeader } from "@/components/ui/layout";
import { HardwareForm } from "../hardware-form";

export const metadata = { title: "Add hardware" };

export default async function NewHardwarePage(): Promise<ReactNode> {
  await requireAccount();
  return (
    <Narrow>
      <PageHeader title="Add hardware" />
      <Card>
        <HardwareForm />
      </Card>
    </Narrow>
  );
}

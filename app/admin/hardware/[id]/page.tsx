import type { ReactNode } from "react";
import { findOr404 } from "@/app/_server/lookup";
import type { PageProps } from "@/app/_server/request";
import { requireAccount } from "@/app/_server/session";
import { Confirm } from "@/components/forms/confirm";
import { Card, Narrow, PageHeader } from "@/components/ui/layout";
import { findHardware } from "@/lib/league/hardware/queries";
import { removeHardware } from "../actions";
import { HardwareForm } from "../hardware-form";

export const metadata = { title: "Edit hardware" };

export default async function EditHardwarePage({
  params,
}: PageProps<{ id: string }>): Promise<ReactNode> {
  await requireAccount();
  const hardware = await findOr404((await params).id, findHardware);
  return (
    <Narrow>
      <PageHeader eyebrow="Hardware" title={hardware.displayName} />
      <Card>
        <HardwareForm hardware={hardware} />
      </Card>
      <Confirm
        action={removeHardware}
        hidden={{ id: hardware.id }}
        label="Delete hardware…"
        confirm="Delete"
      >
        Only hardware that nobody uses can be deleted. Points earned on it stay.
      </Confirm>
    </Narrow>
  );
}

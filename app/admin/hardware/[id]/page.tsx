import type { ReactNode } from "react";
import { findOr404 } from "@/app/_server/lookup";
import type { PageProps } from "@/app/_server/request";
import { requireAccount } from "@/app/_server/session";
import { Confirm } from "@/components/forms/confirm";
import { Form, Submit } from "@/components/forms/form";
import { hardwareOptions } from "@/components/forms/options";
import { Picker } from "@/components/forms/picker";
import { Card, Narrow, PageHeader } from "@/components/ui/layout";
import { findHardware, listHardware } from "@/lib/league/hardware/queries";
import { getApp } from "@/lib/platform/app";
import { fits } from "@/lib/scoring/hardware-kinds";
import { linkToListed, removeHardware } from "../actions";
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
      {hardware.unlisted && (
        <Card
          title="LARS no longer lists this name"
          hint="If it has only been renamed, its users go over to the new name and its multiplier. Points already earned keep their value."
        >
          <Form action={linkToListed} hidden={{ id: hardware.id }}>
            <Picker
              name="listedId"
              label="Its new name"
              options={hardwareOptions(
                (await listHardware(getApp().db)).filter(
                  (other) => !other.unlisted && fits(other, hardware),
                ),
              )}
            />
            <Submit>Link</Submit>
          </Form>
        </Card>
      )}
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

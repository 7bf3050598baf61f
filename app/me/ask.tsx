import type { ReactNode } from "react";
import { SelectField, TextField } from "@/components/forms/fields";
import { Form, Submit } from "@/components/forms/form";
import { hardwareOptions } from "@/components/forms/options";
import { CredentialFields } from "@/components/forms/person-fields";
import { Picker } from "@/components/forms/picker";
import { slotOptions, WhenField } from "@/components/requests/slot-fields";
import { Card, Disclosure } from "@/components/ui/layout";
import { listHardware } from "@/lib/league/hardware/queries";
import type { RosterEntry } from "@/lib/league/participants/roster";
import { freeSlotsFor, keyOf, loadSlots, type Slots } from "@/lib/league/requests/slots";
import { getApp } from "@/lib/platform/app";
import { fits } from "@/lib/scoring/hardware-kinds";
import { askForChange, askForName, askForTransfer, askToLeave } from "./actions";

function Transfer({ me, slots }: { me: RosterEntry; slots: Slots[] }): ReactNode {
  const options = slotOptions(
    freeSlotsFor(slots, me.hardware).filter(({ key }) => key !== keyOf(me)),
  );
  if (options.length === 0)
    return (
      <p className="text-sm text-muted">
        No other slot that fits your hardware is free. If someone will swap with you, ask the
        organiser.
      </p>
    );
  return (
    <Form action={askForTransfer}>
      <SelectField
        name="slot"
        label="Move to"
        options={options}
        initial={options[0]?.value}
        hint="In a new team you start at zero: this month’s points stay with the old one."
      />
      <WhenField initial="next" />
      <Submit>Ask to move</Submit>
    </Form>
  );
}

export async function Ask({ me }: { me: RosterEntry }): Promise<ReactNode> {
  const { db } = getApp();
  const [hardware, slots] = await Promise.all([listHardware(db), loadSlots(db)]);
  const category = slots.find(({ key }) => key === keyOf(me))?.category;
  const fitting = hardware.filter(
    (item) => item.id === me.hardware.id || (category && fits(item, category)),
  );
  return (
    <Card title="Ask for a change" hint="Points that you have already earned keep their value.">
      <Form action={askForChange} edits>
        <Picker
          name="hardwareId"
          label="Hardware"
          options={hardwareOptions(fitting)}
          initial={me.hardware.id}
          hint={`Only what fits ${category?.name} is listed. For anything else, ask the organiser.`}
        />
        <CredentialFields current={me} />
        <TextField
          name="liveStatsLink"
          label="Live stats link"
          type="url"
          initial={me.liveStatsLink}
          hint="Optional."
        />
        <WhenField />
        <Submit>Send request</Submit>
      </Form>
      <div className="space-y-2 border-t border-line pt-3">
        <Disclosure summary="A new display name…">
          <Form action={askForName} clears>
            <TextField name="displayName" label="New display name" />
            <Submit>Ask for this name</Submit>
          </Form>
        </Disclosure>
        <Disclosure summary="Another team or category…">
          <Transfer me={me} slots={slots} />
        </Disclosure>
        <Disclosure summary="Leave the league…">
          <Form action={askToLeave}>
            <p className="text-sm text-muted">
              Your points so far stay with your team, and your history stays on the site. Your
              passkey, rigs, requests and Discord webhook are erased, and you are signed out.
            </p>
            <WhenField initial="next" />
            <Submit tone="danger">Ask to leave</Submit>
          </Form>
        </Disclosure>
      </div>
    </Card>
  );
}

import type { ReactNode } from "react";
import { Checkbox, FieldRow, SelectField } from "@/components/forms/fields";
import { Form, Submit } from "@/components/forms/form";
import { hardwareOptions } from "@/components/forms/options";
import { PersonFields } from "@/components/forms/person-fields";
import { Picker } from "@/components/forms/picker";
import { Disclosure } from "@/components/ui/layout";
import { listCategories } from "@/lib/league/categories/queries";
import { listHardware } from "@/lib/league/hardware/queries";
import { listCategoryRoom } from "@/lib/league/participants/category-room";
import type { RosterEntry } from "@/lib/league/participants/roster";
import { listTeams } from "@/lib/league/teams/queries";
import { getApp } from "@/lib/platform/app";
import { saveParticipant } from "./actions";

async function CategoryField({ initial }: { initial?: string }): Promise<ReactNode> {
  const categories = await listCategories(getApp().db);
  return (
    <SelectField
      name="categoryKey"
      label="Category"
      options={categories.map(({ key, name }) => ({ value: key, label: name }))}
      initial={initial ?? categories[0]?.key}
    />
  );
}

export async function SlotFields({ categoryKey }: { categoryKey?: string }): Promise<ReactNode> {
  const teams = await listTeams(getApp().db);
  return (
    <FieldRow>
      <Picker
        name="teamId"
        label="Team"
        options={teams.map(({ id, name }) => ({ value: id, label: name }))}
      />
      <CategoryField initial={categoryKey} />
    </FieldRow>
  );
}

export async function EntryFields({ current }: { current?: RosterEntry }): Promise<ReactNode> {
  return (
    <>
      <PersonFields current={current} />
      <Picker
        name="hardwareId"
        label="Hardware"
        options={hardwareOptions(await listHardware(getApp().db))}
        categories={await listCategoryRoom(getApp().db, current?.team.id)}
        initial={current?.hardware.id}
      />
      <Checkbox
        name="captain"
        label="Captain"
        initial={current?.captain}
        hint="Takes over from the team’s current captain. No points move."
      />
    </>
  );
}

/** An edit keeps the team: moving has a form of its own, which says what happens to the points. */
export function ParticipantForm({ current }: { current?: RosterEntry }): ReactNode {
  return (
    <Form action={saveParticipant} hidden={current && { id: current.id }} edits={Boolean(current)}>
      {current ? <CategoryField initial={current.categoryKey} /> : <SlotFields />}
      <EntryFields current={current} />
      {current && (
        <Disclosure summary="Folding@home no longer answers for them?">
          <Checkbox
            name="withoutLastReading"
            label="Make the change without a last reading"
            hint="Whatever was earned on the old details since the last poll is lost."
          />
        </Disclosure>
      )}
      <Submit>Save participant</Submit>
    </Form>
  );
}

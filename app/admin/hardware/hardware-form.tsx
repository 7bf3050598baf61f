import type { ReactNode } from "react";
import { FieldRow, SelectField, TextField } from "@/components/forms/fields";
import { Form, Submit } from "@/components/forms/form";
import { MAKE_OPTIONS, TYPE_OPTIONS } from "@/components/forms/options";
import type { Hardware } from "@/lib/league/hardware/queries";
import { saveHardware } from "./actions";

const SOURCES = [
  { value: "manual", label: "Manual: imports leave it alone" },
  { value: "lars", label: "LARS: imports update it" },
];

export function HardwareForm({ hardware }: { hardware?: Hardware }): ReactNode {
  return (
    <Form action={saveHardware} hidden={hardware && { id: hardware.id }} edits={Boolean(hardware)}>
      <TextField
        name="name"
        label="Name"
        initial={hardware?.name}
        hint="Unique. For a GPU, what the client calls it."
      />
      <TextField name="displayName" label="Display name" initial={hardware?.displayName} />
      <FieldRow>
        <SelectField
          name="make"
          label="Make"
          options={MAKE_OPTIONS}
          initial={hardware?.make ?? "NVIDIA"}
        />
        <SelectField
          name="type"
          label="Type"
          options={TYPE_OPTIONS}
          initial={hardware?.type ?? "GPU"}
        />
      </FieldRow>
      <FieldRow>
        <TextField
          name="averagePpd"
          label="Average PPD"
          initial={hardware?.averagePpd}
          hint="Points per day, such as 40,000 or 2.5M."
        />
        <TextField
          name="multiplier"
          label="Multiplier"
          inputMode="decimal"
          initial={hardware?.multiplier}
          hint="Leave blank to work it out from the PPD. Points already earned keep their value."
        />
      </FieldRow>
      {hardware && (
        <SelectField name="source" label="Source" options={SOURCES} initial={hardware.source} />
      )}
      <Submit>Save hardware</Submit>
    </Form>
  );
}

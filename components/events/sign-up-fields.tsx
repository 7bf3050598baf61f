import type { ReactNode } from "react";
import { SelectField, TextField } from "@/components/forms/fields";
import type { SiteEvent } from "@/lib/events/event";
import { SignUpSteps } from "./sign-up-steps";

export function groupOptions(
  { groups }: SiteEvent,
  none: string,
): { value: string; label: string }[] {
  return [{ value: "", label: none }, ...groups.map((name) => ({ value: name, label: name }))];
}

export function SignUpFields({ event, admin }: { event: SiteEvent; admin?: boolean }): ReactNode {
  const { id, traits, groups, grouping } = event;
  return (
    <SignUpSteps eventId={id} traits={traits} admin={admin}>
      <TextField
        name="name"
        label={traits.nameLabel}
        hint={!admin && traits.nameHint}
        autoCapitalize="none"
        autoCorrect="off"
        spellCheck={false}
      />
      {groups.length > 0 && grouping === "chosen" && (
        <SelectField name="group" label="Group" options={groupOptions(event, "Choose…")} />
      )}
      <TextField
        name="contact"
        label="Contact"
        hint={`Optional${admin ? "" : ": your forum name or e-mail address, in case you win"}. Only the organiser sees it.`}
      />
    </SignUpSteps>
  );
}

import type { ReactNode } from "react";
import { SelectField, type Option } from "@/components/forms/fields";
import type { Slots } from "@/lib/league/requests/slots";

/** Keeps a page small in a league of any size. */
export const MAX_SLOT_OPTIONS = 200;

export function slotName({ team, category }: Slots): string {
  return `${team.name} (${category.name})`;
}

/** Those that are free now come first. `full` is what to say of one that is not. */
export function slotOptions(all: Slots[], full = "full"): Option[] {
  const wait = ({ freeNow, freeNextMonth }: Slots): 0 | 1 | 2 =>
    freeNow > 0 ? 0 : freeNextMonth > 0 ? 1 : 2;
  return all
    .toSorted((a, b) => wait(a) - wait(b))
    .slice(0, MAX_SLOT_OPTIONS)
    .map((slots) => ({
      value: slots.key,
      label: slotName(slots) + ["", ": free next month", `: ${full}`][wait(slots)],
    }));
}

const WHEN = [
  { value: "now", label: "As soon as it is approved" },
  { value: "next", label: "From next month" },
];

export function WhenField({ initial = "now" }: { initial?: "now" | "next" }): ReactNode {
  return <SelectField name="when" label="When" options={WHEN} initial={initial} />;
}

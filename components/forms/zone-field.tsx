"use client";

import type { ReactNode } from "react";
import { useHydrated } from "@/components/ui/time";
import { SelectField } from "./fields";

/** Without a stored zone, it starts on the browser's own. */
export function ZoneField({ zones, initial }: { zones: string[]; initial?: string }): ReactNode {
  const isHydrated = useHydrated();
  const zone = initial ?? (isHydrated ? Intl.DateTimeFormat().resolvedOptions().timeZone : "UTC");
  const options = [...new Set(["UTC", zone, ...zones])].map((value) => ({
    value,
    label: value.replaceAll("_", " "),
  }));
  return (
    <SelectField
      key={initial ? "" : zone}
      name="zone"
      label="Time zone"
      hint="For the times that you type here."
      options={options}
      initial={zone}
    />
  );
}

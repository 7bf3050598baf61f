"use client";

import type { ReactNode } from "react";
import { Field } from "@/components/forms/fields";

export function LogoField({ hint, version }: { hint: string; version: string }): ReactNode {
  return (
    <Field name="logo" label="Logo" hint={hint} initial={version}>
      {({ defaultValue, ...control }) => (
        <input {...control} type="file" accept="image/png,image/jpeg,image/webp,image/gif" />
      )}
    </Field>
  );
}

"use client";

import type { ReactNode } from "react";
import { Field } from "@/components/forms/fields";

export function LogoField({ hint }: { hint: string }): ReactNode {
  return (
    <Field name="logo" label="Logo" hint={hint}>
      {({ defaultValue, ...control }) => (
        <input {...control} type="file" accept="image/png,image/jpeg,image/webp,image/gif" />
      )}
    </Field>
  );
}

"use client";

import { lazy, Suspense, type ReactNode } from "react";
import { useHydrated } from "@/components/ui/time";
import { Field, Options, type FieldProps, type Option } from "./fields";

const Combobox = lazy(() => import("./combobox"));

/** A searchable list. Without JavaScript it is a plain select. */
export function Picker({ options, ...field }: FieldProps & { options: Option[] }): ReactNode {
  const hydrated = useHydrated();
  return (
    <Field {...field}>
      {(control) => {
        const select = (
          <select {...control}>
            <option value="">Choose…</option>
            <Options options={options} />
          </select>
        );
        return hydrated ? (
          <Suspense fallback={select}>
            <Combobox control={control} options={options} />
          </Suspense>
        ) : (
          select
        );
      }}
    </Field>
  );
}

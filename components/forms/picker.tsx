"use client";

import { lazy, Suspense, type ReactNode } from "react";
import { useHydrated } from "@/components/ui/time";
import type { CategoryRoom } from "@/lib/league/participants/category-room";
import { Field, Options, type FieldProps } from "./fields";
import type { PickerOption } from "./options";

const Combobox = lazy(() => import("./combobox"));

interface PickerProps extends FieldProps {
  options: PickerOption[];
  /** With these, choosing hardware preselects the likely category in the same form. */
  categories?: CategoryRoom[];
}

/** A searchable list. Without JavaScript it is a plain select. */
export function Picker({ options, categories, ...field }: PickerProps): ReactNode {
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
            <Combobox control={control} options={options} categories={categories} />
          </Suspense>
        ) : (
          select
        );
      }}
    </Field>
  );
}

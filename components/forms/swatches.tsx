"use client";

import { Fragment, type ReactNode } from "react";
import { ConflictChoice, useFieldStart } from "./edit";
import type { FieldProps } from "./fields";
import { useForm } from "./form";

export interface Swatch {
  value: string;
  label: string;
  picture: ReactNode;
}

/** Radio buttons, each with a picture and a name. */
export function Swatches({
  name,
  label,
  hint,
  initial,
  swatches,
}: FieldProps & { swatches: Swatch[] }): ReactNode {
  const start = useFieldStart(name, initial);
  const error = useForm().fields?.[name];
  return (
    <fieldset className="min-w-0 space-y-2" {...start.watch}>
      <legend className="text-sm font-medium">{label}</legend>
      {start.was}
      <div className="grid grid-cols-[repeat(auto-fill,minmax(4.6rem,1fr))] gap-1">
        <Fragment key={start.key}>
          {swatches.map(({ value, label, picture }) => (
            <label
              key={value}
              className="relative flex flex-col items-center gap-1 rounded-lg border-2 border-transparent py-1.5 text-xs whitespace-nowrap hover:bg-sunken has-checked:border-accent has-checked:bg-accent-soft has-checked:font-semibold"
            >
              <input
                type="radio"
                name={name}
                value={value}
                defaultChecked={value === start.value}
                className="absolute inset-0 size-full cursor-pointer appearance-none rounded-lg"
              />
              <span className="text-lg leading-none">{picture}</span>
              {label}
            </label>
          ))}
        </Fragment>
      </div>
      {(error ?? hint) && (
        <p className={error ? "text-sm font-medium text-bad" : "text-xs text-muted"}>
          {error ?? hint}
        </p>
      )}
      <ConflictChoice
        name={name}
        label={label}
        describe={(stored) => swatches.find(({ value }) => value === stored)?.label}
      />
    </fieldset>
  );
}

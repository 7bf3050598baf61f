"use client";

import { Fragment, useId, type ComponentProps, type ReactNode } from "react";
import { ConflictChoice, useFieldStart } from "./edit";
import { useForm } from "./form";

export interface FieldProps {
  name: string;
  label: string;
  hint?: ReactNode;
  initial?: string | number | null;
}

export interface ControlProps {
  id: string;
  name: string;
  defaultValue: string;
  className: string;
  "aria-invalid": boolean;
  "aria-describedby"?: string;
}

export interface Option {
  value: string | number;
  label: string;
}

/** The label, hint and error around a control. */
export function Field({
  name,
  label,
  hint,
  initial,
  choices,
  children,
}: FieldProps & {
  /** What the values are called, where they are not text. */
  choices?: Option[];
  children: (control: ControlProps) => ReactNode;
}): ReactNode {
  const id = useId();
  const { fields, conflicts } = useForm();
  const start = useFieldStart(name, initial);
  const error = fields?.[name];
  const note = error ?? hint;
  return (
    <div className="min-w-0 space-y-1" {...start.watch}>
      <label id={`${id}-label`} htmlFor={id} className="block text-sm font-medium">
        {label}
      </label>
      {start.was}
      <Fragment key={start.key}>
        {children({
          id,
          name,
          defaultValue: start.value,
          className: "control",
          "aria-invalid": error !== undefined || conflicts?.[name] !== undefined,
          "aria-describedby": note ? `${id}-note` : undefined,
        })}
      </Fragment>
      {note && (
        <p
          id={`${id}-note`}
          className={error ? "text-sm font-medium text-bad" : "text-xs text-muted"}
        >
          {note}
        </p>
      )}
      <ConflictChoice
        name={name}
        label={label}
        describe={(stored) => choices?.find(({ value }) => String(value) === stored)?.label}
      />
    </div>
  );
}

export function TextField({
  name,
  label,
  hint,
  initial,
  ...input
}: FieldProps & ComponentProps<"input">): ReactNode {
  return (
    <Field {...{ name, label, hint, initial }}>
      {(control) => <input {...control} {...input} dir="auto" />}
    </Field>
  );
}

/** Always starts empty. In an edit form, `version` is any value that changes when the secret does. */
export function SecretField({
  version,
  ...props
}: Omit<FieldProps, "initial"> & {
  version?: string | number;
} & ComponentProps<"input">): ReactNode {
  return (
    <TextField
      type="password"
      autoComplete="new-password"
      initial={version}
      defaultValue=""
      {...props}
    />
  );
}

export function TextArea({ rows = 3, ...field }: FieldProps & { rows?: number }): ReactNode {
  return <Field {...field}>{(control) => <textarea {...control} rows={rows} dir="auto" />}</Field>;
}

export function Options({ options }: { options: Option[] }): ReactNode {
  return options.map(({ value, label }) => (
    <option key={value} value={value}>
      {label}
    </option>
  ));
}

export function SelectField({ options, ...field }: FieldProps & { options: Option[] }): ReactNode {
  return (
    <Field {...field} choices={options}>
      {(control) => (
        <select {...control}>
          <Options options={options} />
        </select>
      )}
    </Field>
  );
}

export function Checkbox({
  name,
  label,
  hint,
  initial,
  disabled,
}: Omit<FieldProps, "initial"> & { initial?: boolean; disabled?: boolean }): ReactNode {
  const start = useFieldStart(name, initial, disabled);
  return (
    <label className="flex items-start gap-2.5 py-0.5 text-sm" {...start.watch}>
      <input
        key={start.key}
        type="checkbox"
        name={name}
        disabled={disabled}
        defaultChecked={start.value !== ""}
        className="size-5 shrink-0"
      />
      <span className="font-medium">
        {label}
        {hint && <span className="sub">{hint}</span>}
      </span>
      {start.was}
    </label>
  );
}

export function FieldRow({ children }: { children: ReactNode }): ReactNode {
  return (
    <div className="grid grid-cols-[repeat(auto-fit,minmax(min(11rem,100%),1fr))] gap-4">
      {children}
    </div>
  );
}

"use client";

import { useState, type DOMAttributes, type ReactNode } from "react";
import { asFormText, choiceField, KEEP_THEIRS, keepMine, wasField } from "@/lib/core/edits";
import { useForm } from "./form";

interface FieldStart {
  /** What the control starts with. */
  value: string;
  /** For the control, which must start afresh when this changes. */
  key: number;
  /** In an edit form, the hidden input that says what was stored when the control started. */
  was: ReactNode;
  /** For an element around the control. */
  watch: Pick<DOMAttributes<HTMLElement>, "onInput" | "onClick" | "onKeyDown">;
}

/**
 * In an edit form, a field follows the stored value until the person touches it, and again after
 * a save. In between it remembers what it started from, however often the page refreshes.
 */
export function useFieldStart(name: string, initial: unknown, disabled = false): FieldStart {
  const { values, edits, saved } = useForm();
  const isBox = typeof initial === "boolean";
  const stored = isBox ? asFormText(initial) : String(initial ?? "");
  const echoed = values && !disabled ? (values[name] ?? (isBox ? "" : undefined)) : undefined;
  const [start, setStart] = useState({
    value: echoed ?? stored,
    was: values?.[wasField(name)] ?? stored,
    touched: echoed !== undefined && asFormText(echoed) !== asFormText(values?.[wasField(name)]),
    saved,
    key: 0,
  });
  if (!edits || initial === undefined)
    return { value: echoed ?? stored, key: 0, was: null, watch: {} };

  if ((saved && saved !== start.saved) || (!start.touched && start.was !== stored))
    setStart({ value: stored, was: stored, touched: false, saved, key: start.key + 1 });
  const touch = (): void => setStart((now) => (now.touched ? now : { ...now, touched: true }));
  return {
    value: start.value,
    key: start.key,
    was: !disabled && <input type="hidden" name={wasField(name)} value={start.was} />,
    watch: { onInput: touch, onClick: touch, onKeyDown: touch },
  };
}

/** Under a field that someone else has changed too. Neither choice is made for the person. */
export function ConflictChoice({
  name,
  label,
  describe,
}: {
  name: string;
  label: string;
  describe: (value: string) => string | undefined;
}): ReactNode {
  const { conflicts, values } = useForm();
  const conflict = conflicts?.[name];
  if (!conflict) return null;
  const theirs = conflict.name ?? describe(conflict.stored) ?? conflict.stored;
  const choices = [
    [keepMine(conflict.stored), "Use mine, as entered above"],
    [KEEP_THEIRS, theirs ? `Keep theirs: ${theirs}` : "Keep theirs: left blank"],
  ];
  return (
    <fieldset
      key={conflict.stored}
      className="min-w-0 space-y-1 rounded-xl bg-warn-soft px-4 py-3 text-sm"
    >
      <legend className="float-left w-full pb-1 font-medium text-warn">
        {`Someone else changed “${label}” too.`}
      </legend>
      {choices.map(([value, words]) => (
        <label key={value} className="clear-left flex items-start gap-2.5 py-1">
          <input
            type="radio"
            name={choiceField(name)}
            value={value}
            defaultChecked={asFormText(values?.[choiceField(name)]) === value}
            className="size-5 shrink-0"
          />
          <span className="min-w-0 whitespace-pre-line">{words}</span>
        </label>
      ))}
    </fieldset>
  );
}

"use client";

import { useCombobox } from "downshift";
import { useState, type ReactNode } from "react";
import { matchesWords } from "@/lib/core/search";
import type { ControlProps, Option } from "./fields";

const MAX_SHOWN = 50;

export default function Combobox({
  control,
  options,
}: {
  control: ControlProps;
  options: Option[];
}): ReactNode {
  const { id, name, defaultValue, ...input } = control;
  const [search, setSearch] = useState("");
  const matches = options.filter((option) => matchesWords(search, option.label));
  const items = matches.slice(0, MAX_SHOWN);
  const { isOpen, selectedItem, highlightedIndex, getInputProps, getMenuProps, getItemProps } =
    useCombobox<Option>({
      items,
      inputId: id,
      labelId: `${id}-label`,
      initialSelectedItem: options.find((option) => String(option.value) === defaultValue) ?? null,
      itemToString: (option) => option?.label ?? "",
      itemToKey: (option) => option?.value,
      onStateChange({ type, inputValue, isOpen }) {
        if (type === useCombobox.stateChangeTypes.InputChange) setSearch(inputValue ?? "");
        else if (isOpen === false) setSearch("");
      },
      // Typing drops the old choice, so that the box never shows one thing and sends another.
      stateReducer: (_state, { type, changes }) =>
        type === useCombobox.stateChangeTypes.InputChange
          ? { ...changes, selectedItem: null, highlightedIndex: changes.inputValue ? 0 : -1 }
          : changes,
    });
  return (
    <div className="relative">
      <input type="hidden" name={name} value={selectedItem?.value ?? ""} />
      <input
        {...getInputProps({
          ...input,
          placeholder: "Type to search…",
          onFocus: (event) => event.currentTarget.select(),
        })}
      />
      <ul
        {...getMenuProps()}
        hidden={!isOpen}
        className="absolute z-10 mt-1 max-h-72 w-full overflow-y-auto rounded-lg border border-line bg-card py-1 text-sm shadow-lg"
      >
        {isOpen &&
          items.map((item, index) => (
            <li
              key={item.value}
              {...getItemProps({ item, index })}
              className={`cursor-pointer px-3 py-2 ${index === highlightedIndex ? "bg-accent-soft" : ""}`}
            >
              {item.label}
            </li>
          ))}
        {isOpen && (matches.length === 0 || matches.length > MAX_SHOWN) && (
          <li role="presentation" className="px-3 py-2 text-muted">
            {matches.length === 0 ? "Nothing matches." : "Type more to see the rest."}
          </li>
        )}
      </ul>
    </div>
  );
}

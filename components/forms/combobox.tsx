"use client";

import { useCombobox } from "downshift";
import { useEffect, useMemo, useRef, useState, type ReactNode } from "react";
import { hardwareMatcher } from "@/lib/core/hardware-match";
import { matchesWords } from "@/lib/core/search";
import type { CategoryRoom } from "@/lib/league/participants/category-room";
import type { ControlProps } from "./fields";
import type { PickerOption } from "./options";
import { suggestCategory } from "./suggest-category";

const MAX_SHOWN = 50;

function searchOptions(options: PickerOption[], search: string): PickerOption[] {
  if (search === "") return options;
  const cards = options.flatMap((option) =>
    option.hardware ? { ...option.hardware, option } : [],
  );
  if (cards.length < options.length)
    return options.filter((option) => matchesWords(search, option.label));
  // The box holds the label of a choice, whose multiplier is no part of the name.
  return hardwareMatcher(cards)
    .search(search.replace(/×.*/, ""))
    .map(({ option }) => option);
}

export default function Combobox({
  control,
  options,
  categories,
}: {
  control: ControlProps;
  options: PickerOption[];
  categories?: CategoryRoom[];
}): ReactNode {
  const { id, name, defaultValue, ...input } = control;
  const [search, setSearch] = useState("");
  const matches = useMemo(() => searchOptions(options, search), [options, search]);
  const items = matches.slice(0, MAX_SHOWN);
  const { isOpen, selectedItem, highlightedIndex, getInputProps, getMenuProps, getItemProps } =
    useCombobox<PickerOption>({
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

  const field = useRef<HTMLInputElement>(null);
  const value = String(selectedItem?.value ?? "");
  const [keepsCategory] = useState(defaultValue !== "");
  const announced = useRef(value);
  useEffect(() => {
    const form = field.current?.form;
    if (!form || !categories) return;
    return suggestCategory(form, {
      name,
      categories,
      kindOf: (chosen) => options.find((option) => String(option.value) === chosen)?.hardware,
      keepsCategory,
    });
  }, [name, categories, options, keepsCategory]);
  // A hidden field does not tell its form of a change, as a select would.
  useEffect(() => {
    if (announced.current === value) return;
    announced.current = value;
    field.current?.dispatchEvent(new Event("change", { bubbles: true }));
  }, [value]);

  return (
    <div className="relative">
      <input ref={field} type="hidden" name={name} value={value} />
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

import Form from "next/form";
import type { ReactNode } from "react";
import { MAX_SEARCH_LENGTH } from "@/lib/standings/search";

export function SearchForm({
  action,
  label,
  value,
  placeholder,
}: {
  action: string;
  label: string;
  value?: string;
  placeholder: string;
}): ReactNode {
  return (
    <Form action={action} prefetch={false} role="search" className="flex max-w-xl gap-2">
      <input
        type="search"
        name="q"
        defaultValue={value}
        maxLength={MAX_SEARCH_LENGTH}
        aria-label={label}
        placeholder={placeholder}
        className="control"
      />
      <button className="button shrink-0">Search</button>
    </Form>
  );
}

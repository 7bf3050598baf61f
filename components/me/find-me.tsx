import type { ReactNode } from "react";
import { MAX_SEARCH_LENGTH } from "@/lib/standings/search";

export function FindMe(): ReactNode {
  return (
    <form
      action="/search"
      role="search"
      className="flex flex-col justify-center gap-1 rounded-2xl border-line lg:border lg:bg-card lg:p-5 lg:shadow-xs"
    >
      <h2 className="font-semibold max-lg:hidden">Where are you?</h2>
      <p className="mb-2 text-sm text-muted max-lg:hidden">
        Find your name and choose “This is me”. Your rank and rivals then stay here, in this
        browser.
      </p>
      <div className="flex gap-2">
        <input
          type="search"
          name="q"
          required
          maxLength={MAX_SEARCH_LENGTH}
          aria-label="Your name, a team or hardware"
          placeholder="Find yourself, a team or a card"
          className="control"
        />
        <button className="button shrink-0">Find</button>
      </div>
    </form>
  );
}

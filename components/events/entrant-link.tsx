import type { ReactNode } from "react";
import type { Named } from "@/lib/events/entrants/names";
import { entrantPath } from "@/lib/events/paths";
import { shownName } from "@/lib/events/shown-name";

/** With `admin`, to the page on which the organiser rules on them. */
export function EntrantLink({ entrant, admin }: { entrant: Named; admin?: boolean }): ReactNode {
  return (
    <a href={`${admin ? "/admin" : ""}${entrantPath(entrant)}`} className="name">
      {shownName(entrant.name)}
    </a>
  );
}

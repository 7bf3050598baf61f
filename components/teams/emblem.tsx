import { createElement, type ReactNode } from "react";
import type { TeamLook } from "@/lib/core/team-look";
import { EMBLEM_PICTURES } from "./emblem-pictures";

/** Always beside the team's name, so screen readers skip it. It is sized by the font. */
export function Emblem({ look }: { look: TeamLook | undefined }): ReactNode {
  if (!look) return null;
  const { colour, emblem, letters } = look;
  // The letters come from CSS, so that they are no part of the name when it is copied or searched.
  return (
    <i
      aria-hidden
      className="emblem"
      style={{ background: colour }}
      data-letters={emblem ? undefined : letters}
    >
      {emblem && (
        <svg viewBox="0 0 24 24">
          {EMBLEM_PICTURES[emblem].map(([tag, attributes], key) =>
            createElement(tag, { ...attributes, key }),
          )}
        </svg>
      )}
    </i>
  );
}

import type { ReactNode } from "react";
import { Emblem } from "@/components/teams/emblem";
import type { TeamLook } from "@/lib/core/team-look";

/** A name, and any lines under it, beside its team's emblem. */
export function WithEmblem({
  look,
  children,
}: {
  look: TeamLook | undefined;
  children: ReactNode;
}): ReactNode {
  if (!look) return children;
  return (
    <div className="flex items-center gap-2">
      <Emblem look={look} />
      <div className="min-w-0">{children}</div>
    </div>
  );
}

"use client";
import { type ReactNode, useEffect } from "react";
import type { RigSummary } from "@/lib/rigs/summary";
import type { Position } from "@/lib/standings/scoreboard/position";
import { MyPosition } from "./my-position";
import { setMe, useMe, useMyData } from "./store";

/** What /participants/ID/position.json gives. */
export interface MyStanding {
  name: string;
  isRunning: boolean;
  /** Whether any team has points. */
  hasPoints: boolean;
  /** Today's, or 0 for someone who has left the league. */
  teamId: number;
  /** Null if they are not in this month's standings. */
  position: Position | null;
  rig: RigSummary | null;
}

const NO_POSITION = {
  waiting: "Finding your place…",
  failed: "Your place could not be loaded. It is tried again every minute.",
  gone: "The league no longer knows this participant.",
  left: "You are no longer in a team.",
  ready: "You will be in the standings when the next month opens.",
};

/** The pinned reader, or else `children`. `renderedAt` changes when the page refreshes. */
export function MeCard({
  renderedAt,
  children,
}: {
  renderedAt: number;
  children: ReactNode;
}): ReactNode {
  const me = useMe();
  const loaded = useMyData<MyStanding>(me && `/participants/${me.id}/position.json`, renderedAt);
  const standing = loaded.state === "ready" ? loaded.data : undefined;
  const [id, teamId] = [me?.id, standing?.teamId];
  useEffect(() => {
    if (id && teamId !== undefined) setMe({ id, teamId });
  }, [id, teamId]);
  if (!me) return children;
  return (
    <section aria-label="Me" className="card space-y-2 border-accent px-4 py-3 text-sm sm:px-5">
      <div className="flex items-center justify-between gap-3">
        <a href={`/participants/${me.id}`} className="name truncate text-base">
          {standing?.name ?? "Me"}
        </a>
        <button
          type="button"
          className="link -my-1 shrink-0 py-1 text-xs"
          onClick={() => setMe(null)}
        >
          Not me
        </button>
      </div>
      {standing?.position ? (
        <MyPosition
          position={standing.position}
          isRunning={standing.isRunning}
          isTeamPlaced={standing.hasPoints}
        />
      ) : (
        <p className={loaded.state === "waiting" ? "h-36 text-muted" : "text-muted"}>
          {NO_POSITION[standing?.teamId === 0 ? "left" : loaded.state]}
        </p>
      )}
      {standing?.rig && (
        <a
          href={`/participants/${me.id}#rigs`}
          className={`sub truncate hover:underline ${standing.rig.needsAttention ? "font-semibold text-warn" : ""}`}
        >
          {`My rig: ${standing.rig.text}`}
        </a>
      )}
    </section>
  );
}

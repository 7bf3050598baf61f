"use client";
import { type ReactNode, useEffect } from "react";
import type { RigSummary } from "@/lib/rigs/summary";
import type { Position } from "@/lib/standings/scoreboard/position";
import { MyPosition } from "./my-position";
import { NOT_LOADED, PinnedCard } from "./pinned";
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
  ...NOT_LOADED,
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
    <PinnedCard name={standing?.name} path={`/participants/${me.id}`} unpin={() => setMe(null)}>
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
    </PinnedCard>
  );
}

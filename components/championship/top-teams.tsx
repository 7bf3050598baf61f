"use client";

// For the same reason as the tops of the boards.
import type { ReactNode } from "react";
import { Emblem } from "@/components/teams/emblem";
import { Card } from "@/components/ui/layout";
import { MoreLink } from "@/components/ui/link";
import { count, ordinal } from "@/lib/core/format";
import type { TopTeam } from "@/lib/standings/championship/top-teams";

export function ChampionshipLeaders({
  year,
  teams,
}: {
  year: number;
  teams: TopTeam[];
}): ReactNode {
  if (teams.length === 0) return null;
  return (
    <Card
      title={`${year} championship`}
      actions={<MoreLink href={`/championship?year=${year}`}>Whole table</MoreLink>}
    >
      <ol className="grid gap-2 text-sm *:flex *:min-w-0 *:items-center *:gap-2.5 max-lg:*:nth-[n+4]:hidden lg:gap-5">
        {teams.map(({ id, name, look, rank, points }) => (
          <li key={id}>
            <span className="w-7 shrink-0 text-muted">{ordinal(rank)}</span>
            <Emblem look={look} />
            <a href={`/teams/${id}`} className="name truncate">
              {name}
            </a>
            <b className="figure grow">{count(points, "point")}</b>
          </li>
        ))}
      </ol>
    </Card>
  );
}

import type { ReactNode } from "react";
import { NameLink } from "@/components/ui/link";
import { OnPhones, Table } from "@/components/ui/table";
import { count, formatCompact, truncate } from "@/lib/core/format";
import type { Forecast } from "@/lib/standings/forecast";
import type { TeamMomentum } from "@/lib/standings/momentum";
import type { TeamStanding } from "@/lib/standings/standings";

function describeChase({ chase }: Forecast): string | undefined {
  if (!chase) return undefined;
  const name = truncate(chase.name, 40);
  const needed = `${formatCompact(chase.neededPerDay)} a day`;
  if (chase.overtakesInDays === null) return `Needs ${needed} to catch ${name}`;
  const when =
    chase.overtakesInDays < 1
      ? "within a day"
      : `in about ${count(Math.round(chase.overtakesInDays), "day")}`;
  return `Overtakes ${name} ${when}; needs ${needed}`;
}

export function PaceTable({
  teams,
  momentum,
}: {
  teams: TeamStanding[];
  momentum: Map<number, TeamMomentum>;
}): ReactNode {
  const rows = teams.flatMap(({ id, name }) => {
    const figures = momentum.get(id);
    return figures ? [{ id, name, ...figures }] : [];
  });
  const hasForecast = rows.some((row) => row.projected !== null);
  return (
    <Table
      label="Pace"
      rows={rows}
      columns={[
        {
          header: "Team",
          kind: "name",
          cell: (row) => (
            <>
              <NameLink kind="team" id={row.id}>
                {row.name}
              </NameLink>
              <OnPhones>{`1 h ${formatCompact(row.lastHour)} · today ${formatCompact(row.today)}`}</OnPhones>
              {row.chase && (
                <span className={row.chase.overtakesInDays === null ? "sub" : "sub text-good"}>
                  {describeChase(row)}
                </span>
              )}
            </>
          ),
        },
        {
          header: "Last hour",
          kind: "figure",
          wide: true,
          cell: (row) => formatCompact(row.lastHour),
        },
        {
          header: "Today (UTC)",
          kind: "figure",
          wide: true,
          cell: (row) => formatCompact(row.today),
        },
        { header: "24 hours", kind: "figure", cell: (row) => formatCompact(row.lastDay) },
        hasForecast && {
          header: "Projected",
          kind: "figure",
          cell: (row) => <b className="font-semibold">{formatCompact(row.projected ?? 0)}</b>,
        },
      ]}
    />
  );
}

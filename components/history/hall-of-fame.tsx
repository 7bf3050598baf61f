import type { ReactNode } from "react";
import { Card, Columns } from "@/components/ui/layout";
import { NameLink } from "@/components/ui/link";
import { Table } from "@/components/ui/table";
import { formatNumber } from "@/lib/core/format";
import type { Looks } from "@/lib/league/teams/looks";
import { monthName } from "@/lib/scoring/calendar";
import type { HallOfFame, PlacingKind } from "@/lib/standings/results/placings";
import { WithEmblem } from "./with-emblem";

interface Honour {
  subjectId: number;
  name: string;
  month?: string;
  figure: number;
}

interface HonoursProps {
  kind: PlacingKind;
  hall: HallOfFame;
  /** For a hall of teams. */
  looks?: Looks;
}

export function Honours({ kind, hall, looks }: HonoursProps): ReactNode {
  const who = kind === "team" ? "Team" : "Participant";
  const boards: [title: string, unit: string, rows: Honour[]][] = [
    [
      kind === "team" ? "Most team wins" : "Most category wins",
      "Wins",
      hall.wins.map((row) => ({ ...row, figure: row.wins })),
    ],
    [
      `Best ${kind} month`,
      "Multiplied",
      hall.bestScores.map((row) => ({ ...row, figure: row.multiplied })),
    ],
    [`Most WUs by a ${kind}`, "WUs", hall.mostUnits.map((row) => ({ ...row, figure: row.units }))],
  ];
  const name = ({ subjectId, name, month }: Honour): ReactNode => (
    <WithEmblem look={looks?.get(subjectId)}>
      <NameLink kind={kind} id={subjectId}>
        {name}
      </NameLink>
      {month && <span className="sub">{monthName(month)}</span>}
    </WithEmblem>
  );
  return (
    <Columns count={3}>
      {boards.map(([title, unit, rows]) => (
        <Card key={title} title={title} level={3} flush>
          <Table
            label={title}
            rows={rows}
            columns={[
              { header: who, kind: "name", cell: name },
              { header: unit, kind: "figure", cell: ({ figure }) => formatNumber(figure) },
            ]}
          />
        </Card>
      ))}
    </Columns>
  );
}

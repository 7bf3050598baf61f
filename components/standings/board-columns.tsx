import type { ReactNode } from "react";
import { Emblem } from "@/components/teams/emblem";
import { Rank, Tag } from "@/components/ui/feedback";
import { NameLink } from "@/components/ui/link";
import type { TableColumn } from "@/components/ui/table";
import { count, formatCompact, formatMultiplier, formatNumber } from "@/lib/core/format";
import type { Projection } from "@/lib/scoring/projection";
import type { Order } from "@/lib/standings/scoreboard/order";
import type { MemberRow, Row, ShownTeam } from "@/lib/standings/scoreboard/rows";
import type { LeagueStatus } from "@/lib/standings/status";
import { Movement } from "./movement";

/** The least that a row of a board shows. */
export type BriefRow = Pick<Row, "rank" | "movement" | "gapToLeader" | "lastDay"> & {
  score: { multiplied: number };
};

export const PLACE_COLUMN: TableColumn<BriefRow> = {
  header: "Rank",
  kind: "narrow",
  cell: ({ rank, score, movement }) => (
    <>
      <Rank rank={rank} scored={score.multiplied > 0} />
      <Movement places={movement} />
    </>
  ),
};

export function behindLeader({ gapToLeader, score }: BriefRow): string {
  if (gapToLeader > 0) return `${formatCompact(gapToLeader)} behind`;
  return score.multiplied > 0 ? "on top" : "";
}

export function scoreColumn<R extends BriefRow>(note: (row: R) => ReactNode): TableColumn<R> {
  return {
    header: "Score",
    kind: "figure",
    cell: (row) => (
      <>
        <b>{formatNumber(row.score.multiplied)}</b>
        <span className="sub whitespace-nowrap">{note(row)}</span>
      </>
    ),
  };
}

export const LAST_DAY_COLUMN: TableColumn<BriefRow> = {
  header: "24 hours",
  kind: "figure",
  wide: true,
  cell: ({ lastDay }) => (lastDay ? `+${formatCompact(lastDay)}` : "–"),
};

export const ORDER_NAMES: Record<Order, string> = {
  score: "Score",
  day: "24 hours",
  raw: "Raw",
  units: "WUs",
};

/** Phones have no room for the column that they are sorted by. */
const SORTED_FIGURE: Record<Order, (row: Row) => string> = {
  score: behindLeader,
  day: ({ lastDay }) => `+${formatCompact(lastDay ?? 0)} in 24 h`,
  raw: ({ score }) => `${formatCompact(score.points)} raw`,
  units: ({ score }) => count(score.units, "WU"),
};

/** The figures of a whole board, each of which can sort it. */
export function sortableColumns(
  current: Order,
  hrefOf: (order: Order) => string,
  isRunning: boolean,
): (TableColumn<Row> | false)[] {
  const by = (order: Order): Pick<TableColumn<Row>, "order"> => ({
    order: { href: hrefOf(order), current: order === current },
  });
  const wide = { kind: "figure", wide: true } as const;
  return [
    { ...scoreColumn(SORTED_FIGURE[current]), ...by("score") },
    {
      ...wide,
      header: "To next",
      cell: ({ gapToNext }) => (gapToNext ? formatCompact(gapToNext) : "–"),
    },
    isRunning && { ...LAST_DAY_COLUMN, ...by("day") },
    {
      ...wide,
      ...by("raw"),
      header: "Raw points",
      cell: ({ score }) => formatNumber(score.points),
    },
    { ...wide, ...by("units"), header: "WUs", cell: ({ score }) => formatNumber(score.units) },
  ];
}

export function projectedRange({ low, high }: Projection): string {
  const [from, to] = [formatCompact(low), formatCompact(high)];
  return from === to ? `about ${from}` : `${from}–${to}`;
}

export function TeamName({
  team,
  children,
}: {
  team: Pick<ShownTeam, "id" | "name" | "look">;
  children?: ReactNode;
}): ReactNode {
  return (
    <div className="who">
      <Emblem look={team.look} />
      <div>
        <NameLink kind="team" id={team.id}>
          {team.name}
        </NameLink>
        {children}
      </div>
    </div>
  );
}

export function describeHardware({ hardware }: MemberRow): string {
  return `${hardware.displayName} ${formatMultiplier(hardware.multiplier)}`;
}

export interface Named {
  id: number;
  name: string;
  estimated: boolean;
  /** Whatever makes their score less than final. */
  doubts: string[];
}

/** `status` is for the month on the home page. */
export function nameOf(member: MemberRow, status?: LeagueStatus): Named {
  const { participantId: id, displayName: name, estimated, retired } = member;
  const doubts = {
    "Gain held": status?.held.has(id),
    "Total stuck": !retired && status?.stuck.has(id),
    "Not read lately": !retired && !status?.stale && status?.unread.has(id),
  };
  return {
    ...{ id, name, estimated },
    doubts: Object.entries(doubts).flatMap(([words, applies]) => (applies ? words : [])),
  };
}

export function MemberName({ id, name, estimated, doubts }: Named): ReactNode {
  return (
    <>
      <NameLink kind="participant" id={id}>
        {name}
      </NameLink>
      {estimated && (
        <>
          {" "}
          <Tag>Estimated</Tag>
        </>
      )}
      {doubts.map((words) => [
        " ",
        <Tag key={words} tone="warn">
          {words}
        </Tag>,
      ])}
    </>
  );
}

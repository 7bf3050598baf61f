"use client";

// Nothing here needs a browser. As client components these rows are drawn once, from a few figures,
// where server components would be drawn, sent as a tree and drawn again.
import type { ReactNode } from "react";
import { Emblem } from "@/components/teams/emblem";
import { Card } from "@/components/ui/layout";
import { MoreLink } from "@/components/ui/link";
import { Table } from "@/components/ui/table";
import { formatNumber } from "@/lib/core/format";
import type { TeamLook } from "@/lib/core/team-look";
import {
  behindLeader,
  type BriefRow,
  LAST_DAY_COLUMN,
  MemberName,
  type Named,
  PLACE_COLUMN,
  scoreColumn,
  TeamName,
} from "./board-columns";

export interface TopTeam extends BriefRow {
  id: number;
  name: string;
  look: TeamLook;
}

export interface TopMember extends BriefRow {
  who: Named;
  teamName: string;
  look: TeamLook;
}

interface TopProps<Row> {
  rows: Row[];
  /** Of the whole board, and its address. */
  size: number;
  href: string;
}

function toWholeBoard({ rows, size }: TopProps<unknown>): string {
  return size > rows.length ? `All ${formatNumber(size)}` : "Whole board";
}

export function TopTeams(props: TopProps<TopTeam>): ReactNode {
  const { rows, href } = props;
  return (
    <Card flush title="Teams" actions={<MoreLink href={href}>{toWholeBoard(props)}</MoreLink>}>
      <Table<TopTeam>
        quiet="on phones"
        label="Team leaderboard"
        rows={rows}
        columns={[
          PLACE_COLUMN,
          { header: "Team", kind: "name", cell: (team) => <TeamName team={team} /> },
          rows.some(({ lastDay }) => lastDay !== null) && LAST_DAY_COLUMN,
          scoreColumn(behindLeader),
        ]}
      />
    </Card>
  );
}

export function TopOfCategory(props: TopProps<TopMember> & { name: string }): ReactNode {
  const { rows, href, name } = props;
  const participant = ({ who, teamName, look }: TopMember): ReactNode => (
    <>
      <MemberName {...who} />
      <span className="sub">
        <Emblem look={look} />
        {teamName}
      </span>
    </>
  );
  return (
    <Card
      flush
      title={name}
      actions={
        <MoreLink href={href} about={name}>
          {toWholeBoard(props)}
        </MoreLink>
      }
    >
      <Table<TopMember>
        quiet
        label={`${name} leaderboard`}
        rows={rows}
        columns={[
          PLACE_COLUMN,
          { header: "Participant", kind: "name", cell: participant },
          scoreColumn(behindLeader),
        ]}
      />
    </Card>
  );
}

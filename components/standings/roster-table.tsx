import type { ReactNode } from "react";
import { Tag } from "@/components/ui/feedback";
import { Empty } from "@/components/ui/layout";
import { OutsideLink } from "@/components/ui/link";
import { Table } from "@/components/ui/table";
import { count, formatCompact } from "@/lib/core/format";
import type { Roster, RosterRow } from "@/lib/standings/scoreboard/rosters";
import type { LeagueStatus } from "@/lib/standings/status";
import { describeHardware, MemberName, nameOf, scoreColumn } from "./board-columns";

export function RosterTable({
  roster: { team, members },
  status,
}: {
  roster: Roster;
  status?: LeagueStatus;
}): ReactNode {
  if (members.length === 0) return <Empty>No members yet.</Empty>;
  const name = (member: RosterRow): ReactNode => (
    <>
      <MemberName {...nameOf(member, status)} /> {member.captain && <Tag tone="info">Captain</Tag>}
      {member.retired && <Tag>{member.hasMoved ? "Moved" : "Retired"}</Tag>}
      <span className="sub">{describeHardware(member)}</span>
      <span className="sub">{`${formatCompact(member.score.points)} raw · ${count(member.score.units, "WU")}`}</span>
      {!member.retired && (member.profileLink || member.liveStatsLink) && (
        <span className="sub flex gap-3 *:py-1">
          {member.profileLink && <OutsideLink href={member.profileLink}>Profile</OutsideLink>}
          {member.liveStatsLink && (
            <OutsideLink href={member.liveStatsLink}>Live stats</OutsideLink>
          )}
        </span>
      )}
    </>
  );
  const share = ({ score }: RosterRow): string =>
    score.multiplied > 0
      ? `${Math.round((100 * score.multiplied) / team.score.multiplied)}% of team`
      : "";
  return (
    <Table
      quiet
      label={`Roster of ${team.name}`}
      rows={members}
      columns={[{ header: "Member", kind: "name", cell: name }, scoreColumn(share)]}
    />
  );
}

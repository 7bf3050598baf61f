import type { ReactNode } from "react";
import { Tag } from "@/components/ui/feedback";
import { Card, Columns, Empty, Section } from "@/components/ui/layout";
import { NameLink, OutsideLink } from "@/components/ui/link";
import { Table, type TableColumn } from "@/components/ui/table";
import { formatCompact, formatMultiplier, formatNumber } from "@/lib/core/format";
import type { MemberStanding, Standings, TeamStanding } from "@/lib/standings/standings";
import type { LeagueStatus } from "@/lib/standings/status";
import { RANK_COLUMN, rawFigures } from "./score-columns";

function scoreColumn(note: (member: MemberStanding) => string): TableColumn<MemberStanding> {
  return {
    header: "Multiplied",
    kind: "figure",
    cell: (member) => (
      <>
        <b className="font-semibold">{formatNumber(member.score.multiplied)}</b>
        <span className="sub">{note(member)}</span>
      </>
    ),
  };
}

function MemberName({
  member,
  status,
  children,
}: {
  member: MemberStanding;
  status?: LeagueStatus;
  children: ReactNode;
}): ReactNode {
  const id = member.participantId;
  return (
    <>
      <NameLink kind="participant" id={id}>
        {member.displayName}
      </NameLink>{" "}
      {member.estimated && <Tag>Estimated</Tag>}{" "}
      {status?.held.has(id) && <Tag tone="warn">Gain held</Tag>}{" "}
      {!member.retired && status?.stuck.has(id) && <Tag tone="warn">Total stuck</Tag>}{" "}
      {!member.retired && !status?.stale && status?.unread.has(id) && <Tag tone="warn">Stale</Tag>}{" "}
      {children}
    </>
  );
}

function describeHardware({ hardware }: MemberStanding): string {
  return `${hardware.displayName} ${formatMultiplier(hardware.multiplier)}`;
}

export function RosterTable({
  team,
  status,
}: {
  team: TeamStanding;
  status?: LeagueStatus;
}): ReactNode {
  const rows = [...team.members, ...team.retired];
  if (rows.length === 0) return <Empty>No members yet.</Empty>;
  const name = (member: MemberStanding): ReactNode => (
    <MemberName member={member} status={status}>
      {member.captain && <Tag tone="info">Captain</Tag>}
      {member.retired && <Tag>{member.movedTo ? "Moved" : "Retired"}</Tag>}
      <span className="sub">{describeHardware(member)}</span>
      <span className="sub">{rawFigures(member.score)}</span>
      {!member.retired && (member.profileLink || member.liveStatsLink) && (
        <span className="sub flex gap-3 *:py-1">
          {member.profileLink && <OutsideLink href={member.profileLink}>Profile</OutsideLink>}
          {member.liveStatsLink && (
            <OutsideLink href={member.liveStatsLink}>Live stats</OutsideLink>
          )}
        </span>
      )}
    </MemberName>
  );
  const share = ({ score }: MemberStanding): string =>
    score.multiplied > 0
      ? `${Math.round((100 * score.multiplied) / team.score.multiplied)}% of team`
      : "";
  return (
    <Table
      label={`Roster of ${team.name}`}
      rows={rows}
      columns={[{ header: "Member", kind: "name", cell: name }, scoreColumn(share)]}
    />
  );
}

export function CategoryBoards({
  standings,
  status,
}: {
  standings: Standings;
  status?: LeagueStatus;
}): ReactNode {
  const name = (member: MemberStanding): ReactNode => (
    <MemberName member={member} status={status}>
      <span className="sub">{member.team.name}</span>
      <span className="sub">{describeHardware(member)}</span>
    </MemberName>
  );
  const behind = ({ gapToLeader }: MemberStanding): string =>
    gapToLeader > 0 ? `${formatCompact(gapToLeader)} behind` : "";
  return (
    <Section title="Categories">
      <Columns count={3}>
        {standings.categories.map(({ key, name: title, members }) => (
          <Card key={key} title={title} level={3} flush>
            {members.length === 0 ? (
              <Empty>Nobody competes here yet.</Empty>
            ) : (
              <Table<MemberStanding>
                label={`${title} leaderboard`}
                rows={members}
                columns={[
                  RANK_COLUMN,
                  { header: "Participant", kind: "name", cell: name },
                  scoreColumn(behind),
                ]}
              />
            )}
          </Card>
        ))}
      </Columns>
    </Section>
  );
}

export function Rosters({
  standings,
  status,
}: {
  standings: Standings;
  status?: LeagueStatus;
}): ReactNode {
  return (
    <Section title="Rosters">
      <Columns count={3}>
        {standings.teams.map((team) => (
          <Card
            key={team.id}
            level={3}
            flush
            title={
              <NameLink kind="team" id={team.id}>
                {team.name}
              </NameLink>
            }
            actions={
              team.forumLink && (
                <span className="text-sm">
                  <OutsideLink href={team.forumLink}>Forum thread</OutsideLink>
                </span>
              )
            }
          >
            <RosterTable team={team} status={status} />
          </Card>
        ))}
      </Columns>
    </Section>
  );
}

import type { ReactNode } from "react";
import { Emblem } from "@/components/teams/emblem";
import { Rank, Tag } from "@/components/ui/feedback";
import { withQuery } from "@/components/ui/switcher";
import { OnPhones, Table } from "@/components/ui/table";
import { capitalised, count, formatCompact, formatNumber } from "@/lib/core/format";
import { hasMinimums, type SiteEvent } from "@/lib/events/event";
import { eventPath } from "@/lib/events/paths";
import { lookOfGroup, tierName } from "@/lib/events/sharing";
import { rankGroups, type StandingRow } from "@/lib/events/standings";
import { entrantNoun } from "@/lib/events/words";
import { EntrantLink } from "./entrant-link";

interface StandingsProps {
  event: SiteEvent;
  rows: StandingRow[];
  admin?: boolean;
  /** Under each name, such as "This is me". */
  action?: (row: StandingRow) => ReactNode;
}

export function StandingsTable({ event, rows, admin, action }: StandingsProps): ReactNode {
  const { groups, traits, tiers, summary } = event;
  const hasScores = summary.points > 0;
  const entrant = (row: StandingRow): ReactNode => {
    const isQualified = hasMinimums(event) && row.qualified;
    const details = [
      isQualified ? "Qualified" : hasScores && count(row.activeDays, "day"),
      tierName(event, row.points),
      groups[row.group ?? -1],
    ];
    return (
      <>
        <span className="line-clamp-2">
          <EntrantLink entrant={row} admin={admin} />{" "}
          {isQualified && (
            <span className="wide">
              <Tag tone="good">Qualified</Tag>
            </span>
          )}
        </span>
        {row.isDoubted && <Tag tone="warn">Being checked</Tag>}
        <OnPhones>
          <span className="line-clamp-1 break-all">{details.filter(Boolean).join(" · ")}</span>
        </OnPhones>
        {action && <div className="pt-1.5">{action(row)}</div>}
      </>
    );
  };
  const group = ({ group }: StandingRow): ReactNode => {
    const name = groups[group ?? -1];
    return (
      name && (
        <span className="who">
          <Emblem look={lookOfGroup(name, group ?? 0)} />
          <span className="max-w-24 truncate lg:max-w-36">{name}</span>
        </span>
      )
    );
  };
  return (
    <Table<StandingRow>
      label="Standings"
      rows={rows}
      columns={[
        hasScores && {
          header: "Rank",
          kind: "narrow",
          cell: ({ rank, points }) =>
            points > 0 ? <Rank rank={rank} scored /> : <span className="rank">–</span>,
        },
        { header: capitalised(entrantNoun(event)), kind: "name", cell: entrant },
        groups.length > 0 && { header: "Group", wide: true, cell: group },
        hasScores &&
          tiers.length > 0 && {
            header: "Tier",
            wide: true,
            cell: ({ points }) => (
              <span className="block max-w-20 truncate">{tierName(event, points)}</span>
            ),
          },
        hasScores && {
          header: "Active days",
          kind: "figure",
          wide: true,
          cell: ({ activeDays }) => activeDays,
        },
        hasScores &&
          traits.hasUnits && {
            header: "WUs",
            kind: "figure",
            wide: true,
            cell: ({ units }) => formatNumber(units),
          },
        hasScores && {
          header: capitalised(traits.points),
          kind: "figure",
          cell: ({ points, dayPoints }) => (
            <>
              <b>{formatNumber(points)}</b>
              {dayPoints > 0 && (
                <span className="sub whitespace-nowrap">{`+${formatCompact(dayPoints)} today`}</span>
              )}
            </>
          ),
        },
      ]}
    />
  );
}

export function GroupsTable({ event }: { event: SiteEvent }): ReactNode {
  return (
    <Table
      quiet
      label="Groups"
      rows={rankGroups(event)}
      columns={[
        event.summary.points > 0 && {
          header: "Rank",
          kind: "narrow",
          cell: ({ rank, points }) => <Rank rank={rank} scored={points > 0} />,
        },
        {
          header: "Group",
          kind: "name",
          cell: ({ name, place, entrants }) => (
            <div className="who">
              <Emblem look={lookOfGroup(name, place)} />
              <div>
                <a
                  href={`${withQuery(eventPath(event), { group: place + 1 })}#standings`}
                  className="name"
                >
                  {name}
                </a>
                <span className="sub">{count(entrants, "entrant")}</span>
              </div>
            </div>
          ),
        },
        {
          header: capitalised(event.traits.points),
          kind: "figure",
          cell: ({ points, scoring }) => (
            <>
              <b>{formatNumber(points)}</b>
              {scoring > 0 && (
                <span className="sub">{`${formatCompact(points / scoring)} each`}</span>
              )}
            </>
          ),
        },
      ]}
    />
  );
}

export function TiersTable({ event }: { event: SiteEvent }): ReactNode {
  const { tiers, summary, traits } = event;
  return (
    <Table
      label="Tiers"
      rows={tiers
        .map((tier, place) => ({ ...tier, entrants: summary.tiers[place] ?? 0 }))
        .toReversed()}
      columns={[
        { header: "Tier", kind: "name", cell: ({ name }) => <b>{name}</b> },
        {
          header: `${capitalised(traits.points)} from`,
          kind: "figure",
          cell: ({ points }) => formatNumber(points),
        },
        {
          header: `${capitalised(entrantNoun(event))}s`,
          kind: "figure",
          cell: ({ entrants }) => formatNumber(entrants),
        },
      ]}
    />
  );
}

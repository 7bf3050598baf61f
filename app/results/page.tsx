import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { queryOf, type PageProps } from "@/app/_server/request";
import { Honours } from "@/components/history/hall-of-fame";
import { ResultLink } from "@/components/history/placings";
import { WithEmblem } from "@/components/history/with-emblem";
import { Card, Empty, PageHeader, Section } from "@/components/ui/layout";
import { NameLink } from "@/components/ui/link";
import { Switcher } from "@/components/ui/switcher";
import { Table } from "@/components/ui/table";
import { formatNumber } from "@/lib/core/format";
import { loadLooks } from "@/lib/league/teams/looks";
import { getApp } from "@/lib/platform/app";
import {
  listResultMonths,
  listWinners,
  loadHallOfFame,
  type Placing,
} from "@/lib/standings/results/placings";

export const metadata = { title: "Results" };

/** Any number can tie, and an organiser can add any number of categories. */
const TEAMS_NAMED = 3;
const CATEGORY_WINNERS_NAMED = 6;

const andMore = (all: unknown[], named: number): string =>
  all.length > named ? ` and ${formatNumber(all.length - named)} more` : "";

export default async function ResultsPage(props: PageProps): Promise<ReactNode> {
  const { db } = getApp();
  const months = await listResultMonths(db);
  const years = [...new Set(months.map((month) => month.slice(0, 4)))];
  const year = (await queryOf(props)).year || years[0];
  const header = (
    <PageHeader title="Results">
      Each month as it stood when it closed, with the names and hardware of that time.
    </PageHeader>
  );
  if (!year) {
    return (
      <>
        {header}
        <Card>
          <Empty>The first result appears when the first month ends.</Empty>
        </Card>
      </>
    );
  }
  if (!years.includes(year)) notFound();
  const [winners, teamHall, participantHall] = await Promise.all([
    listWinners(db, year),
    loadHallOfFame(db, "team"),
    loadHallOfFame(db, "participant"),
  ]);
  const of = (month: string, kind: Placing["kind"]): Placing[] =>
    winners.filter((winner) => winner.month === month && winner.kind === kind);
  const teams = [
    ...months.flatMap((month) => of(month, "team").slice(0, TEAMS_NAMED)),
    ...teamHall.wins,
    ...teamHall.bestScores,
    ...teamHall.mostUnits,
  ];
  const looks = await loadLooks(
    db,
    teams.map((team) => team.subjectId),
  );
  const winnerCell = (month: string): ReactNode => {
    const won = of(month, "team");
    if (won.length === 0) return "–";
    return (
      <div className="space-y-1">
        {won.slice(0, TEAMS_NAMED).map(({ subjectId, name }) => (
          <WithEmblem key={subjectId} look={looks.get(subjectId)}>
            <NameLink kind="team" id={subjectId}>
              {name}
            </NameLink>
          </WithEmblem>
        ))}
        {andMore(won, TEAMS_NAMED)}
      </div>
    );
  };
  return (
    <>
      {header}
      <Card
        title={year}
        flush
        actions={
          years.length > 1 && (
            <Switcher
              label="Year"
              choices={years.map((label) => ({
                label,
                href: `/results?year=${label}`,
                current: label === year,
              }))}
            />
          )
        }
      >
        <Table
          label={`Winners in ${year}`}
          rows={months.filter((month) => month.startsWith(year))}
          columns={[
            { header: "Month", kind: "name", cell: (month) => <ResultLink month={month} /> },
            { header: "Winner", cell: winnerCell },
            {
              header: "Category winners",
              wide: true,
              cell: (month) => (
                <span className="text-muted">
                  {of(month, "participant")
                    .slice(0, CATEGORY_WINNERS_NAMED)
                    .map(({ name, board }) => `${name} (${board})`)
                    .join(", ")}
                  {andMore(of(month, "participant"), CATEGORY_WINNERS_NAMED)}
                </span>
              ),
            },
            {
              header: "Multiplied",
              kind: "figure",
              cell: (month) =>
                of(month, "team")
                  .slice(0, 1)
                  .map(({ multiplied }) => formatNumber(multiplied)),
            },
          ]}
        />
      </Card>
      {teamHall.wins.length > 0 && (
        <Section title="Hall of fame">
          <div className="space-y-4">
            <Honours kind="team" hall={teamHall} looks={looks} />
            <Honours kind="participant" hall={participantHall} />
          </div>
        </Section>
      )}
    </>
  );
}

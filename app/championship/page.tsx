import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { queryOf, type PageProps } from "@/app/_server/request";
import { describeScale, PointsTable, TIE_RULE } from "@/components/championship/points-table";
import { Emblem } from "@/components/teams/emblem";
import { Card, Empty, PageHeader, Scroller } from "@/components/ui/layout";
import { Link, NameLink } from "@/components/ui/link";
import { Pager } from "@/components/ui/pager";
import { Switcher, withQuery } from "@/components/ui/switcher";
import { formatTime } from "@/lib/core/format-time";
import { pageOf } from "@/lib/core/pages";
import { getApp } from "@/lib/platform/app";
import { monthStart } from "@/lib/scoring/calendar";
import { listYears, loadSeason, nameRows, rankSeason } from "@/lib/standings/championship/table";
import type { Season } from "@/lib/standings/championship/table";
import { loadStatus } from "@/lib/standings/status";

export const metadata = { title: "Championship" };

const PAGE_SIZE = 25;

function HowItWorks({ season: { year, scale, months } }: { season: Season }): ReactNode {
  return (
    <Card title="How the points work">
      <div className="prose max-w-3xl text-sm">
        <p>
          Each month’s{" "}
          {months.some(({ pending }) => !pending) ? (
            <Link href={`/results?year=${year}`}>result</Link>
          ) : (
            "result"
          )}{" "}
          gives {describeScale(scale)}. Those who share a place each get its points, and a month
          without a score gives none. {TIE_RULE}
        </p>
        <p>
          Participants keep their points when they change teams. Points stay in the category in
          which the month was finished. “So far” is what a month would give if it ended now, and is
          not in the total.
        </p>
      </div>
    </Card>
  );
}

export default async function ChampionshipPage(props: PageProps): Promise<ReactNode> {
  const { db, clock } = getApp();
  const query = await queryOf(props);
  const years = await listYears(db, clock());
  // Until January opens, the new year has nothing to show.
  const featured = Number((await loadStatus(getApp())).featured.month.slice(0, 4));
  const asked = query.year || String(years.includes(featured) ? featured : years[0]);
  const year = years.find((known) => String(known) === asked) ?? notFound();
  const season = await loadSeason(db, year, clock());
  const category = query.category
    ? (season.categories.find(({ key }) => key === query.category) ?? notFound())
    : undefined;
  const table = await rankSeason(db, season, category?.key);
  const page = pageOf(table, PAGE_SIZE, query.page) ?? notFound();
  const rows = await nameRows(db, page.items, category?.key);
  const hrefOf = (key?: string, page?: number): string =>
    withQuery("/championship", { year, category: key, page });
  const label = `${category?.name ?? "Teams"} in ${year}`;

  return (
    <>
      <PageHeader
        title={`${year} championship`}
        actions={
          years.length > 1 && (
            <Switcher
              label="Year"
              choices={years.map((other) => ({
                label: String(other),
                href: `/championship?year=${other}`,
                current: other === year,
              }))}
            />
          )
        }
      >
        Each month’s placing earns points for the year.
      </PageHeader>
      {season.categories.length > 0 && (
        <div>
          <Switcher
            label="Table"
            choices={[undefined, ...season.categories].map((choice) => ({
              label: choice?.name ?? "Teams",
              href: hrefOf(choice?.key),
              current: choice === category,
            }))}
          />
        </div>
      )}
      <Card title={label} flush>
        {rows.length === 0 ? (
          <Empty>Nobody has scored here yet.</Empty>
        ) : (
          <Scroller label={`${label}, by month`}>
            <PointsTable
              label={label}
              entrant={category ? "Participant" : "Team"}
              rounds={season.months.map(({ month, pending }) => ({
                key: month,
                label: formatTime(monthStart(month), "month"),
                pending,
              }))}
              rows={rows}
              nameOf={({ id, name, look }) => (
                <span className="flex items-center gap-2 md:min-w-36">
                  <Emblem look={look} />
                  <NameLink kind={category ? "participant" : "team"} id={id}>
                    {name}
                  </NameLink>
                </span>
              )}
            />
          </Scroller>
        )}
      </Card>
      <Pager page={page} hrefOf={(number) => hrefOf(category?.key, number)} />
      <HowItWorks season={season} />
    </>
  );
}

import type { Metadata } from "next";
import { notFound } from "next/navigation";
import { cache, type ReactNode } from "react";
import { findOr404 } from "@/app/_server/lookup";
import { queryOf, type PageProps } from "@/app/_server/request";
import { describeScale, PointsTable, TIE_RULE } from "@/components/championship/points-table";
import { EntrantLink } from "@/components/events/entrant-link";
import { EventCards } from "@/components/events/event-cards";
import { MySeriesPlace } from "@/components/events/me";
import { Markdown } from "@/components/face/markdown";
import { AutoRefresh } from "@/components/site/auto-refresh";
import { Card, Empty, PageHeader, Scroller, Section } from "@/components/ui/layout";
import { Link } from "@/components/ui/link";
import { Pager } from "@/components/ui/pager";
import { SearchForm } from "@/components/ui/search-form";
import { withQuery } from "@/components/ui/switcher";
import { formatList, truncate } from "@/lib/core/format";
import { pageOf } from "@/lib/core/pages";
import { findSeries } from "@/lib/events/series/edit";
import { findInTable, listRounds, rankSeries, type SeriesRow } from "@/lib/events/series/table";
import { shownName } from "@/lib/events/shown-name";
import { ERASED_NAME } from "@/lib/events/words";
import { getApp } from "@/lib/platform/app";
import { MAX_SEARCH_LENGTH } from "@/lib/standings/search";

type Props = PageProps<{ id: string }>;

const PAGE_SIZE = 25;

const seriesAt = cache((id: string) => findOr404(id, findSeries));

export async function generateMetadata({ params }: Props): Promise<Metadata> {
  return { title: (await seriesAt((await params).id)).name };
}

function names({ entrants: [first, ...others] }: SeriesRow): ReactNode {
  const aliases = [
    ...new Set(
      others.flatMap(({ name }) =>
        name === first?.name || name === ERASED_NAME ? [] : shownName(name),
      ),
    ),
  ];
  return (
    <div className="md:min-w-36">
      {first && <EntrantLink entrant={first} />}
      {aliases.length > 0 && <bdi className="sub">{`also ${formatList(aliases, 3)}`}</bdi>}
    </div>
  );
}

export default async function SeriesPage(props: Props): Promise<ReactNode> {
  const series = await seriesAt((await props.params).id);
  const { db, clock } = getApp();
  const { name, description, scale } = series;
  const rounds = await listRounds(db, series.id);
  const query = await queryOf(props);
  const q = (query.q ?? "").slice(0, MAX_SEARCH_LENGTH).trim();
  const table = await rankSeries(db, series, rounds);
  const page = pageOf(q ? findInTable(table, q) : table, PAGE_SIZE, query.page) ?? notFound();
  const path = `/series/${series.id}`;
  const underWay = rounds.filter(({ startsAt, closedAt }) => startsAt <= clock() && !closedAt);
  const others = rounds.filter((event) => !underWay.includes(event));
  // Of names that are not linked yet, one with a final result says more.
  const pinOrder = [...underWay, ...others].map(({ id }) => id);
  const heads = rounds
    .filter(({ startsAt }) => startsAt <= clock())
    .map((event) => ({
      key: String(event.id),
      label: truncate(event.name, 18),
      pending: !event.closedAt,
    }));
  return (
    <>
      <PageHeader eyebrow="Series" title={name}>
        Each event gives {describeScale(scale)}, since scores cannot be compared between projects.{" "}
        {TIE_RULE}
      </PageHeader>
      <div className="max-w-xl empty:hidden">
        <MySeriesPlace seriesId={series.id} eventIds={pinOrder} renderedAt={clock().getTime()} />
      </div>
      <EventCards events={underWay} now={clock()} />
      {(q || table.length > PAGE_SIZE) && (
        <SearchForm action={path} label="Search the table" value={q} placeholder="Your name" />
      )}
      <Card
        flush
        title="The table"
        actions={q && <Link href={path}>Show everyone</Link>}
        hint={
          heads.some(({ pending }) => pending) &&
          "“So far” is what an event would give if it ended now, and is not in the total."
        }
      >
        {page.items.length === 0 ? (
          <Empty>
            {q ? "Nobody with that in their name is in the table." : "Nobody has scored yet."}
          </Empty>
        ) : (
          <Scroller label="The table, by event">
            <PointsTable
              label={name}
              entrant={rounds[0]?.entry === "teams" ? "Team" : "Entrant"}
              rounds={heads}
              rows={page.items}
              nameOf={names}
              hasLongLabels
            />
          </Scroller>
        )}
      </Card>
      <Pager page={page} hrefOf={(page) => withQuery(path, { q, page })} />
      {others.length > 0 && (
        <Section title={underWay.length > 0 ? "Its other events" : "Its events"}>
          <EventCards events={others} now={clock()} />
        </Section>
      )}
      {description && (
        <Card title="From the organiser">
          <Markdown text={description} />
        </Card>
      )}
      <AutoRefresh />
    </>
  );
}

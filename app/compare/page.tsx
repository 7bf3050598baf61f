import Form from "next/form";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { queryOf, type PageProps } from "@/app/_server/request";
import { RaceChart } from "@/components/standings/race-chart";
import { RawOnPhones, SCORE_COLUMNS } from "@/components/standings/score-columns";
import { WithEmblem } from "@/components/history/with-emblem";
import { Notice } from "@/components/ui/feedback";
import { Card, PageHeader } from "@/components/ui/layout";
import { NameLink } from "@/components/ui/link";
import { Table } from "@/components/ui/table";
import { loadLooks } from "@/lib/league/teams/looks";
import { knownMonth } from "@/lib/ledger/opening";
import { getApp } from "@/lib/platform/app";
import { monthName } from "@/lib/scoring/calendar";
import {
  loadComparison,
  MAX_COMPARED,
  offerOf,
  type Contender,
} from "@/lib/standings/history/compare";
import { listResultMonths } from "@/lib/standings/results/placings";
import { MAX_SEARCH_LENGTH } from "@/lib/standings/search";
import { loadStatus } from "@/lib/standings/status";
import { Picker } from "./picker";

export const metadata = { title: "Compare" };

const KINDS = [
  ["team", "Teams"],
  ["participant", "Participants"],
] as const;

export default async function ComparePage(props: PageProps): Promise<ReactNode> {
  const app = getApp();
  const [lists, query, status, past] = await Promise.all([
    props.searchParams,
    queryOf(props),
    loadStatus(app),
    listResultMonths(app.db),
  ]);
  const { month: featured } = status.featured;
  const month = query.month ? ((await knownMonth(app, query.month)) ?? notFound()) : featured;
  const asked = KINDS.flatMap(([kind]) =>
    [...new Set([lists[kind] ?? []].flat())].map((id) => ({ kind, id: Number(id) })),
  );
  const isRaw = query.points === "raw";
  const comparison = await loadComparison(app, month, asked, isRaw ? "points" : "multiplied");
  const { chosen, race } = comparison;
  const search = query.q?.slice(0, MAX_SEARCH_LENGTH).trim();
  const pickers = KINDS.map(([kind, legend]) => ({
    legend,
    offer: offerOf(comparison, kind, search),
  }));
  const looks = await loadLooks(
    app.db,
    pickers.flatMap(({ offer }) => offer.choices.map(({ team }) => team.id)),
  );
  // Team-mates would share a colour, so participants keep the chart's own.
  const series = chosen.map(({ kind, id, name, values }) => ({
    name,
    values,
    look: kind === "team" ? looks.get(id) : undefined,
  }));
  const nameCell = ({ kind, id, name, team, score }: Contender): ReactNode => (
    <WithEmblem look={looks.get(team.id)}>
      <NameLink kind={kind} id={id}>
        {name}
      </NameLink>
      {kind === "participant" && <bdi className="sub">{team.name}</bdi>}
      <RawOnPhones score={score} />
    </WithEmblem>
  );
  return (
    <>
      <PageHeader title="Compare">
        Up to {MAX_COMPARED} teams or participants on one chart.
      </PageHeader>
      {asked.length > chosen.length && (
        <Notice tone="warn">
          {chosen.length === MAX_COMPARED
            ? `Only ${MAX_COMPARED} fit on the chart, so the others are left out.`
            : `Some of those did not compete in ${monthName(month)}.`}
        </Notice>
      )}
      <Card title={monthName(month)} hint={`${isRaw ? "Raw" : "Multiplied"} points, cumulative`}>
        <RaceChart race={race} series={series} />
        {chosen.length > 0 && (
          <div className="-mx-4 sm:-mx-5">
            <Table<Contender>
              label="Compared scores"
              rows={chosen}
              columns={[{ header: "Name", kind: "name", cell: nameCell }, ...SCORE_COLUMNS]}
            />
          </div>
        )}
      </Card>
      <Card title="Choose" id="choose">
        <Form key={JSON.stringify(lists)} action="/compare" prefetch={false} className="space-y-4">
          <div className="flex max-w-xl gap-2">
            <input
              type="search"
              name="q"
              defaultValue={search}
              maxLength={MAX_SEARCH_LENGTH}
              aria-label="Find a team or participant"
              placeholder="Find a team or participant"
              className="control"
            />
            <button formAction="/compare#choose" className="button shrink-0">
              Find
            </button>
          </div>
          {pickers.map((picker) => (
            <Picker key={picker.legend} {...picker} looks={looks} isSearch={Boolean(search)} />
          ))}
          <div className="flex flex-wrap gap-2 *:w-auto">
            <select name="month" aria-label="Month" defaultValue={month} className="control">
              {[...new Set([status.window.month, month, ...past])].map((option) => (
                <option key={option} value={option}>
                  {monthName(option)}
                </option>
              ))}
            </select>
            <select
              name="points"
              aria-label="Points shown"
              defaultValue={query.points}
              className="control"
            >
              <option value="multiplied">Multiplied</option>
              <option value="raw">Raw</option>
            </select>
            <button className="button button-primary">Compare</button>
          </div>
        </Form>
      </Card>
    </>
  );
}

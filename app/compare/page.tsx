import Form from "next/form";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { queryOf, type PageProps } from "@/app/_server/request";
import { RaceChart } from "@/components/standings/race-chart";
import { RawOnPhones, SCORE_COLUMNS } from "@/components/standings/score-columns";
import { Notice } from "@/components/ui/feedback";
import { Card, PageHeader } from "@/components/ui/layout";
import { NameLink } from "@/components/ui/link";
import { Table } from "@/components/ui/table";
import { knownMonth } from "@/lib/ledger/opening";
import { getApp } from "@/lib/platform/app";
import { monthName } from "@/lib/scoring/calendar";
import { loadComparison, MAX_COMPARED, type Contender } from "@/lib/standings/history/compare";
import { listResultMonths } from "@/lib/standings/results/placings";
import { loadStatus } from "@/lib/standings/status";

export const metadata = { title: "Compare" };

const KINDS = [
  ["team", "Teams"],
  ["participant", "Participants"],
] as const;

function nameCell({ kind, id, name, score }: Contender): ReactNode {
  return (
    <>
      <NameLink kind={kind} id={id}>
        {name}
      </NameLink>
      <RawOnPhones score={score} />
    </>
  );
}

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
  const { contenders, chosen, race } = await loadComparison(
    app,
    month,
    asked,
    isRaw ? "points" : "multiplied",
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
        <RaceChart race={race} series={chosen.map(({ name, values }) => ({ name, values }))} />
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
      <Card title="Choose">
        <Form key={JSON.stringify(lists)} action="/compare" prefetch={false} className="space-y-4">
          {KINDS.map(([kind, legend]) => (
            <fieldset key={kind} className="min-w-0">
              <legend className="pb-1 text-sm font-medium text-muted">{legend}</legend>
              <div className="grid max-h-64 grid-cols-2 gap-x-4 overflow-y-auto p-1 sm:grid-cols-3 lg:grid-cols-6">
                {contenders
                  .filter((contender) => contender.kind === kind)
                  .map(({ id, name }) => (
                    <label key={id} className="flex items-center gap-2 py-1.5 text-sm">
                      <input
                        type="checkbox"
                        name={kind}
                        value={id}
                        defaultChecked={chosen.some(
                          (other) => other.kind === kind && other.id === id,
                        )}
                        className="size-5 shrink-0"
                      />
                      <bdi className="truncate">{name}</bdi>
                    </label>
                  ))}
              </div>
            </fieldset>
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

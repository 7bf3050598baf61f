import type { ReactNode } from "react";
import { findOr404 } from "@/app/_server/lookup";
import type { PageProps } from "@/app/_server/request";
import { requireAccount } from "@/app/_server/session";
import { EventCards } from "@/components/events/event-cards";
import { Confirm } from "@/components/forms/confirm";
import { Form, Submit } from "@/components/forms/form";
import { Picker } from "@/components/forms/picker";
import { Card, Columns, Empty, PageHeader } from "@/components/ui/layout";
import { Link } from "@/components/ui/link";
import { findSeries } from "@/lib/events/series/edit";
import { loadLinking, type Account } from "@/lib/events/series/links";
import { listRounds } from "@/lib/events/series/table";
import { shownName } from "@/lib/events/shown-name";
import { getApp } from "@/lib/platform/app";
import { link, removeSeries, unlink } from "../actions";
import { SeriesForm } from "../series-form";

export const metadata = { title: "Series" };

function whereIs({ project, idAtProject }: Account): string {
  return idAtProject ? `${project}, ID ${idAtProject}` : project;
}

function Names({ accounts, children }: { accounts: Account[]; children: ReactNode }): ReactNode {
  return (
    <li className="flex items-center justify-between gap-3 py-2">
      <ul className="min-w-0">
        {accounts.map((own) => (
          <li key={own.account}>
            <bdi className="font-semibold">{shownName(own.name)}</bdi>{" "}
            <bdi className="text-xs text-muted">{whereIs(own)}</bdi>
          </li>
        ))}
      </ul>
      <div className="shrink-0">{children}</div>
    </li>
  );
}

export default async function AdminSeriesPage({
  params,
}: PageProps<{ id: string }>): Promise<ReactNode> {
  await requireAccount();
  const series = await findOr404((await params).id, findSeries);
  const { db, clock } = getApp();
  const { id } = series;
  const rounds = await listRounds(db, id);
  const { accounts, linked, likely } = await loadLinking(db, id, rounds);
  const options = accounts.map((account) => ({
    value: account.id,
    label: `${shownName(account.name)} (${whereIs(account)})`,
  }));
  // One who is linked already keeps the name that is shown for them.
  const shownFor = (name: Account): Account =>
    accounts.find(({ account }) => account === name.person) ?? name;
  // As a key, it empties the pickers after each new link.
  const linkCount = linked.flat().length - linked.length;
  const actions = (
    <>
      <Link href={`/series/${id}`} className="button">
        Public page
      </Link>
      <Link href={`/admin/events/new?series=${id}`} className="button button-primary">
        New event in it
      </Link>
    </>
  );
  return (
    <>
      <PageHeader eyebrow="Series" title={series.name} actions={actions}>
        To add an event that you already have, choose this series in that event’s settings.
      </PageHeader>
      <EventCards admin events={rounds} now={clock()} />
      <Columns>
        <div className="space-y-4">
          <Card
            title="Link names"
            hint="A name at one project is the same in each of its events. Across projects, say which names are one person or team."
          >
            {accounts.length < 2 ? (
              <Empty>Names can be linked once its events have entrants.</Empty>
            ) : (
              <Form key={linkCount} action={link} hidden={{ id }}>
                <Picker name="first" label="The name to show" options={options} />
                <Picker name="second" label="Their other name" options={options} />
                <Submit>Link</Submit>
              </Form>
            )}
          </Card>
          {likely.length > 0 && (
            <Card title="These look alike">
              <ul className="divide-y divide-line text-sm">
                {likely.map(([first, second]) => (
                  <Names key={second.account} accounts={[first, second]}>
                    <Form
                      action={link}
                      hidden={{ id, first: shownFor(first).id, second: second.id }}
                      inline
                    >
                      <Submit tone="plain">Link these</Submit>
                    </Form>
                  </Names>
                ))}
              </ul>
            </Card>
          )}
          {linked.length > 0 && (
            <Card title="Linked" hint="The table shows the first name of each.">
              <ul className="divide-y divide-line text-sm">
                {linked.map((own) => (
                  <Names key={own[0]?.person} accounts={own}>
                    <Form action={unlink} hidden={{ id, entrant: own[0]?.id ?? 0 }} inline>
                      <Submit tone="plain">Unlink</Submit>
                    </Form>
                  </Names>
                ))}
              </ul>
            </Card>
          )}
        </div>
        <Card title="Settings">
          <SeriesForm series={series} />
          <Confirm action={removeSeries} hidden={{ id }} label="Delete…" confirm="Delete series">
            Its table and its links go. Its events stay.
          </Confirm>
        </Card>
      </Columns>
    </>
  );
}

import type { Metadata } from "next";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { queryOf, type PageProps } from "@/app/_server/request";
import { HappeningDays } from "@/components/happenings/happening-list";
import { PageTurner } from "@/components/happenings/page-turner";
import { Card, Empty, PageHeader } from "@/components/ui/layout";
import { Link } from "@/components/ui/link";
import { withQuery } from "@/components/ui/switcher";
import { parseId } from "@/lib/core/fields";
import { listTeams } from "@/lib/league/teams/queries";
import { getApp } from "@/lib/platform/app";
import { listHappenings } from "@/lib/standings/happenings/list";
import { requestedSubject } from "./subject";

const PAGE_SIZE = 40;
/** Beyond that, a team's list is reached from its page. */
const MOST_TEAMS_OFFERED = 100;

export async function generateMetadata(props: PageProps): Promise<Metadata> {
  const subject = await requestedSubject(await queryOf(props));
  return {
    title: subject?.about ? `What happened: ${subject.about.name}` : "What happened",
    alternates: {
      types: { "application/atom+xml": withQuery("/feed.atom", subject?.query ?? {}) },
    },
  };
}

async function TeamChoice({ chosen }: { chosen?: number }): Promise<ReactNode> {
  const teams = await listTeams(getApp().db);
  if (teams.length < 2 || teams.length > MOST_TEAMS_OFFERED) return null;
  return (
    <form action="/feed" className="flex gap-2">
      <select name="team" aria-label="Team" defaultValue={chosen ?? ""} className="control">
        <option value="">The whole league</option>
        {teams.map(({ id, name }) => (
          <option key={id} value={id}>
            {name}
          </option>
        ))}
      </select>
      <button className="button shrink-0">Show</button>
    </form>
  );
}

export default async function FeedPage(props: PageProps): Promise<ReactNode> {
  const asked = await queryOf(props);
  const { filter, query, about } = (await requestedSubject(asked)) ?? notFound();
  const page = parseId(asked.page ?? "1") ?? notFound();
  const items = await listHappenings(getApp().db, {
    ...filter,
    limit: PAGE_SIZE + 1,
    offset: (page - 1) * PAGE_SIZE,
  });
  if (items.length === 0 && page > 1) notFound();
  return (
    <div className="mx-auto w-full max-w-3xl space-y-4">
      <PageHeader title={about?.name ?? "What happened"} eyebrow={about && "What happened"}>
        {about ? (
          <>
            Everything about{" "}
            <Link href={about.path}>
              <bdi>{about.name}</bdi>
            </Link>
            , not only what made <Link href="/feed">the league’s list</Link>.
          </>
        ) : (
          "Lead changes as they come, and each day’s overtakes and records once it has ended."
        )}{" "}
        <a href={withQuery("/feed.atom", query)} className="link">
          Follow in a feed reader
        </a>
        .
      </PageHeader>
      {!filter.participantId && <TeamChoice chosen={filter.teamId} />}
      {items.length === 0 ? (
        <Card>
          <Empty>Nothing yet. News appears here as people join and score.</Empty>
        </Card>
      ) : (
        <HappeningDays items={items.slice(0, PAGE_SIZE)} />
      )}
      <PageTurner
        page={page}
        hasNext={items.length > PAGE_SIZE}
        hrefOf={(number) => withQuery("/feed", { ...query, page: number > 1 ? number : undefined })}
        labels={["Newer", "Older"]}
      />
    </div>
  );
}

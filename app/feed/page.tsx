import type { Metadata } from "next";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { queryOf, type PageProps } from "@/app/_server/request";
import { HappeningDays } from "@/components/happenings/happening-list";
import { Card, Empty, PageHeader } from "@/components/ui/layout";
import { Link } from "@/components/ui/link";
import { Pager } from "@/components/ui/pager";
import { withQuery } from "@/components/ui/switcher";
import { findPage } from "@/lib/core/pages";
import { listTeams } from "@/lib/league/teams/queries";
import { getApp } from "@/lib/platform/app";
import { countHappenings, listHappenings } from "@/lib/standings/happenings/list";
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
  const { db } = getApp();
  const page = findPage(await countHappenings(db, filter), PAGE_SIZE, asked.page) ?? notFound();
  const offset = (page.number - 1) * PAGE_SIZE;
  const items = await listHappenings(db, { ...filter, limit: PAGE_SIZE, offset });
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
        <HappeningDays items={items} />
      )}
      <Pager page={page} hrefOf={(page) => withQuery("/feed", { ...query, page })} />
    </div>
  );
}

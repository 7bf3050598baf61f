import type { ReactNode } from "react";
import { queryOf, type PageProps } from "@/app/_server/request";
import { RigGrid } from "@/components/rigs/rig-panel";
import { AutoRefresh } from "@/components/site/auto-refresh";
import { Card, Empty, PageHeader, Section } from "@/components/ui/layout";
import { Link } from "@/components/ui/link";
import { Pager } from "@/components/ui/pager";
import { withQuery } from "@/components/ui/switcher";
import { parseId } from "@/lib/core/fields";
import { count } from "@/lib/core/format";
import { findTeamEver } from "@/lib/league/teams/queries";
import { getApp } from "@/lib/platform/app";
import { isAtWork } from "@/lib/rigs/activity";
import { listLiveRigs } from "@/lib/rigs/live";

export const metadata = { title: "Live rigs" };

export default async function LivePage(props: PageProps): Promise<ReactNode> {
  const app = getApp();
  const query = await queryOf(props);
  const teamId = parseId(query.team ?? "");
  const team = teamId ? await findTeamEver(app.db, teamId) : undefined;
  const { rigs, total, folding, page } = await listLiveRigs(app, {
    teamId: team?.id,
    page: query.page,
  });
  const groups = [
    [`${count(folding, "rig")} at work`, rigs.filter((rig) => isAtWork(rig.state))],
    [`${count(total - folding, "rig")} not at work`, rigs.filter((rig) => !isAtWork(rig.state))],
  ] as const;
  return (
    <>
      <PageHeader
        eyebrow={team && <bdi>{team.name}</bdi>}
        title="Live rigs"
        actions={team && <Link href="/live">All teams</Link>}
      >
        What each client is working on right now, as its owner’s reporter tells it. None of this
        affects a score.
      </PageHeader>
      {groups.map(
        ([title, group]) =>
          group.length > 0 && (
            <Section key={title} title={title}>
              <RigGrid rigs={group} brief />
            </Section>
          ),
      )}
      {total === 0 && (
        <Card>
          <Empty>
            No rig is public yet. Participants can <Link href="/me">add theirs</Link>.
          </Empty>
        </Card>
      )}
      <Pager page={page} hrefOf={(page) => withQuery("/live", { team: team?.id, page })} />
      <AutoRefresh />
    </>
  );
}

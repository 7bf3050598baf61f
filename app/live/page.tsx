import type { ReactNode } from "react";
import { PublicRigs } from "@/components/rigs/rig-panel";
import { AutoRefresh } from "@/components/site/auto-refresh";
import { Card, Empty, PageHeader } from "@/components/ui/layout";
import { Link } from "@/components/ui/link";
import { count } from "@/lib/core/format";
import { getApp } from "@/lib/platform/app";
import { listPublicRigs } from "@/lib/rigs/views";

export const metadata = { title: "Live rigs" };

export default async function LivePage(): Promise<ReactNode> {
  const rigs = await listPublicRigs(getApp());
  const folding = rigs.filter((rig) => rig.state === "folding");
  return (
    <>
      <PageHeader title="Live rigs">
        What each client is folding right now, as its owner’s reporter tells it. None of this
        affects a score.
      </PageHeader>
      <PublicRigs title={`${count(folding.length, "rig")} folding`} rigs={folding} />
      <PublicRigs title="Not folding" rigs={rigs.filter((rig) => rig.state !== "folding")} />
      {rigs.length === 0 && (
        <Card>
          <Empty>
            No rig is public yet. Participants can <Link href="/me">add theirs</Link>.
          </Empty>
        </Card>
      )}
      <AutoRefresh />
    </>
  );
}

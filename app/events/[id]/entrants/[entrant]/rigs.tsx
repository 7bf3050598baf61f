import type { ReactNode } from "react";
import { RigDetails, StateTag } from "@/components/rigs/rig-panel";
import { AutoRefresh } from "@/components/site/auto-refresh";
import { Card } from "@/components/ui/layout";
import type { Entered } from "@/lib/events/entrants/find";
import { listPublicEntrantRigs } from "@/lib/events/entrants/rigs";
import { getApp } from "@/lib/platform/app";
import { byState } from "@/lib/rigs/activity";

export async function EntrantRigs(entered: Entered): Promise<ReactNode> {
  const rigs = await listPublicEntrantRigs(getApp(), entered);
  return rigs.toSorted(byState).map((rig, index) => (
    <Card
      key={rig.id}
      title={rigs.length > 1 ? `Live: rig ${index + 1}` : "Live"}
      actions={<StateTag state={rig.state} />}
    >
      <RigDetails rig={rig} />
      {index === 0 && <AutoRefresh />}
    </Card>
  ));
}

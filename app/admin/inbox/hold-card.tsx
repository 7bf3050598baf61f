import type { ReactNode } from "react";
import { Chart } from "@/components/charts/chart";
import type { ChartSpec } from "@/components/charts/spec";
import { Form, Submit } from "@/components/forms/form";
import { Facts } from "@/components/ui/figures";
import { Card } from "@/components/ui/layout";
import { Time } from "@/components/ui/time";
import { formatNumber } from "@/lib/core/format";
import { getApp } from "@/lib/platform/app";
import { risesAround, type OpenHold } from "@/lib/review/queue";
import { settleHold } from "./actions";

export async function HoldCard({ open }: { open: OpenHold }): Promise<ReactNode> {
  const app = getApp();
  const { hold, displayName, hardwareName, averagePpd, markPoints, lastReadPoints } = open;
  const hours = await risesAround(app.db, open, app.clock());
  const spec: ChartSpec = {
    id: `hold-${hold.id}`,
    kind: "bars",
    description: `Hourly rise in the total of ${displayName}, around a gain of ${formatNumber(hold.gainPoints)} points.`,
    resolution: "hour",
    times: hours.map(({ start }) => start.getTime()),
    series: [{ name: "Raw points", values: hours.map(({ rise }) => rise) }],
    missing: hours.flatMap(({ rise }, slot) => (rise === null ? [slot] : [])),
    reference: { name: "Expected from PPD", values: hours.map(() => Math.round(averagePpd / 24)) },
  };
  return (
    <Card
      level={3}
      title={`${displayName} gained ${formatNumber(hold.gainPoints)} points`}
      hint="Whichever you choose, what they have earned since still counts."
    >
      <Facts
        figures={[
          { label: "Expected PPD", value: formatNumber(averagePpd), note: hardwareName },
          { label: "WUs in the gain", value: formatNumber(hold.gainUnits) },
          { label: "Earned after", value: <Time at={hold.since} /> },
          { label: "Read at", value: <Time at={hold.at} /> },
          { label: "Total before", value: formatNumber(markPoints) },
          { label: "Total now", value: formatNumber(lastReadPoints) },
        ]}
      />
      <Chart spec={spec} />
      <Form action={settleHold} hidden={{ id: hold.id }} inline>
        <Submit intent="accept">Accept</Submit>
        <Submit intent="discard" tone="danger">
          Discard
        </Submit>
      </Form>
    </Card>
  );
}

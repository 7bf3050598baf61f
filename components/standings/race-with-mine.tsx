"use client";
import type { ReactNode } from "react";
import { Chart } from "@/components/charts/chart";
import type { ChartSpec, Series } from "@/components/charts/spec";
import { useMe, useMyData } from "@/components/me/store";

interface RaceWithMineProps {
  spec: ChartSpec;
  caption: string;
  /** The teams that have a line already. */
  drawn: number[];
  query: string;
}

/** The page is the same for everyone, so the reader's own team is added here. */
export function RaceWithMine({ spec, caption, drawn, query }: RaceWithMineProps): ReactNode {
  const teamId = useMe()?.teamId ?? 0;
  const url = teamId && !drawn.includes(teamId) ? `/teams/${teamId}/race.json${query}` : null;
  const loaded = useMyData<Series>(url, spec.times.at(-1));
  // Just after midnight, one of the two can be a day longer.
  const mine =
    loaded.state === "ready" && loaded.data.values.length === spec.times.length
      ? [loaded.data]
      : [];
  const bold = mine.length > 0 ? spec.series.length : drawn.indexOf(teamId);
  const series = [...spec.series, ...mine].map((line, index) => ({
    ...line,
    bold: index === bold,
  }));
  return <Chart spec={{ ...spec, series }} caption={caption} />;
}

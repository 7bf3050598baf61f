import type { ReactNode } from "react";
import type { ChartSpec } from "@/components/charts/spec";
import { Card, Empty } from "@/components/ui/layout";
import { Switcher, withQuery } from "@/components/ui/switcher";
import { formatNumber, ordinal, truncate } from "@/lib/core/format";
import { RACE_VIEWS, type RaceView, type TeamRace } from "@/lib/standings/scoreboard/race";
import type { TeamRow } from "@/lib/standings/scoreboard/rows";
import { RaceWithMine } from "./race-with-mine";
import { teamSeries } from "./team-series";

const VIEWS: Record<
  RaceView,
  { label: string; about(leader: string): string; say(value: number): string }
> = {
  gap: {
    label: "Gap",
    about: (leader) => `The gap to ${leader}`,
    say: (value) =>
      value === 0 ? "level" : `${formatNumber(Math.abs(value))} ${value < 0 ? "behind" : "ahead"}`,
  },
  points: { label: "Points", about: () => "Scores through the month", say: formatNumber },
  rank: { label: "Rank", about: () => "Places through the month", say: ordinal },
};

interface RaceCardProps {
  race: TeamRace;
  /** Best first, with all that have a line. */
  teams: TeamRow[];
  month: string;
  hrefOf(view: RaceView | undefined): string;
}

export function RaceCard({ race, teams, month, hrefOf }: RaceCardProps): ReactNode {
  const { view, resolution, times, lines } = race;
  const [leader] = teams;
  if (!leader || leader.score.multiplied === 0 || times.length < 2)
    return (
      <Card title="The race">
        <Empty>The chart starts with the first points.</Empty>
      </Card>
    );

  const drawn = teams.filter(({ id }) => lines.has(id));
  const series = drawn.map((team) => teamSeries(team, lines.get(team.id) ?? []));
  const about = VIEWS[view].about(truncate(leader.name, 30));
  const latest = series.map(({ name, values }) => `${name} ${VIEWS[view].say(values.at(-1) ?? 0)}`);
  const spec: ChartSpec = {
    id: "race",
    kind: view === "rank" ? "ranks" : "lines",
    description: `${about}. Latest: ${latest.join("; ")}.`,
    resolution,
    times,
    series,
  };
  const choices = RACE_VIEWS.map((other) => ({
    label: VIEWS[other].label,
    href: hrefOf(other === "gap" ? undefined : other),
    current: other === view,
  }));
  return (
    <Card
      id="race"
      title="The race"
      actions={<Switcher label="What the race shows" choices={choices} />}
    >
      <RaceWithMine
        spec={spec}
        caption={about}
        drawn={drawn.map(({ id }) => id)}
        query={withQuery("", { month, race: view })}
      />
    </Card>
  );
}

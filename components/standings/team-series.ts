import type { Series } from "@/components/charts/spec";
import { truncate } from "@/lib/core/format";
import type { ShownTeam } from "@/lib/standings/scoreboard/rows";

export function teamSeries({ name, look }: ShownTeam, values: Series["values"]): Series {
  return { name: truncate(name, 40), look, values };
}

import { withQuery } from "@/components/ui/switcher";
import type { Order } from "@/lib/standings/scoreboard/order";
import type { RaceView } from "@/lib/standings/scoreboard/race";

/** Which figures a page shows. Without a month, those of the home page. */
export interface Edition {
  month?: string;
  revision?: number;
}

export interface BoardQuery extends Edition {
  /** A category's key, or EVERYONE. Without it, the teams. */
  board?: string;
  sort?: Order;
  page?: number;
  race?: RaceView;
}

/** In lower case, which no category's key is. */
export const EVERYONE = "everyone";

/** Defaults are left out, so that each view has one address. */
export function boardPath({ board, month, revision, sort, page, race }: BoardQuery): string {
  return withQuery("/standings", {
    board,
    month,
    revision,
    sort: sort === "score" ? undefined : sort,
    page: page === 1 ? undefined : page,
    race: race === "gap" ? undefined : race,
  });
}

import { nameKey } from "@/lib/core/fields";
import type { Category } from "@/lib/league/categories/queries";
import type { RosterEntry } from "@/lib/league/participants/roster";
import type { CheckedRow } from "./check-row";
import type { Cells } from "./table";

export interface Differences {
  /** Of team, category and hardware, which the other rows may count on. */
  placement: string[];
  details: string[];
}

/** How a row differs from the stored participant. A blank cell differs from nothing. */
export function differences(
  stored: RosterEntry,
  cells: Cells,
  { details, teamName = "", category, hardware, captain }: CheckedRow,
  categories: Category[],
): Differences {
  const compare = (what: string, here?: string | null, site?: string | null): string[] =>
    here && here !== site
      ? [`${what} is “${here}” in the roster, and ${site ? `“${site}”` : "blank"} on the site.`]
      : [];
  const yesOrNo = (is: boolean): string => (is ? "yes" : "no");
  const storedCategory = categories.find(({ key }) => key === stored.categoryKey);
  const isSameTeam = nameKey(teamName) === nameKey(stored.team.name);
  return {
    placement: [
      ...(isSameTeam ? [] : compare("Team", teamName, stored.team.name)),
      ...compare("Category", category?.name, storedCategory?.name),
      ...compare("Hardware", hardware?.name, stored.hardware.name),
    ],
    details: [
      ...compare("Display name", cells.displayName && details?.displayName, stored.displayName),
      ...compare("Captain", captain === undefined ? "" : yesOrNo(captain), yesOrNo(stored.captain)),
      ...compare("Profile link", details?.profileLink, stored.profileLink),
      ...compare("Live stats link", details?.liveStatsLink, stored.liveStatsLink),
    ],
  };
}

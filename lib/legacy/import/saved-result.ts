import type { Write } from "@/lib/platform/write";
import { monthStart } from "@/lib/scoring/calendar";
import { isZeroScore, shownScore, subtractScore } from "@/lib/scoring/score";
import type { SheetMember } from "@/lib/standings/sheet";
import type { Catalogue } from "./catalogue";
import { sheetMember } from "./reconcile";
import { hasRoom, unnamedScore, type Listing, type SourceStandings } from "./standings";
import { writeCareer } from "./write-career";

/** Those who had left by then. The result has their points in its team totals, and no more. */
async function listRetired(
  w: Write,
  catalogue: Catalogue,
  result: SourceStandings,
  running: SourceStandings,
): Promise<Listing[]> {
  const { month, savedAt } = result;
  const leftBefore = running.listings.filter(({ leftAt = Infinity }) => leftAt <= savedAt);
  const retired: Listing[] = [];
  for (const entry of result.teams) {
    const { team } = entry;
    let rest = unnamedScore(result, entry);
    for (const listing of leftBefore) {
      if (listing.person.team.id !== team.id || !hasRoom(rest, listing.score)) continue;
      retired.push(listing);
      rest = subtractScore(rest, listing.score);
    }
    if (isZeroScore(shownScore(rest))) continue;
    // A reset or a second move has erased their retired entry, so the ledger has none of it.
    const person = catalogue.formerMembers(team);
    const from = monthStart(month).getTime();
    await writeCareer(w, person, [
      { month, person, from, to: savedAt, afterMove: false, gains: [] },
    ]);
    retired.push({ person, score: shownScore(rest), leftAt: savedAt });
  }
  return retired;
}

/** A result saved in the running month keeps its own figures, which the ledger has moved on from. */
export async function savedMembers(
  w: Write,
  catalogue: Catalogue,
  result: SourceStandings,
  running: SourceStandings,
): Promise<SheetMember[]> {
  const listings = [...result.listings, ...(await listRetired(w, catalogue, result, running))];
  // No revision builds on a saved result, so its memberships need only be told apart.
  return listings.map((listing, index) =>
    sheetMember({
      person: listing.person,
      balance: listing.score,
      listing,
      membershipId: -1 - index,
    }),
  );
}

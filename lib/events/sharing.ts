import { capitalised, count, formatNumber, truncate } from "@/lib/core/format";
import { lookOf, type TeamLook } from "@/lib/core/team-look";
import type { App } from "@/lib/platform/app";
import { tierOf } from "@/lib/scoring/events/tally";
import { siteName, type Banner, type BoardCard, type Card } from "@/lib/standings/sharing/card";
import { toCsv } from "@/lib/standings/sharing/csv";
import { titled, type Board } from "@/lib/standings/sharing/forum-text";
import type { Entered } from "./entrants/find";
import { findPlace } from "./entrants/position";
import { hasMinimums, stateOf, takesSignUps, type SiteEvent } from "./event";
import { loadStandings, rankGroups, type StandingRow, type StandingsPage } from "./standings";
import { shownName } from "./shown-name";
import { describeDates, describeNextDate, describeSource, entrantNoun } from "./words";

/** Forums refuse very long posts. */
export const FORUM_ROWS = 100;
const LEADERS_SHOWN = 5;

export function lookOfGroup(name: string, place: number): TeamLook {
  return lookOf({ id: place + 1, name });
}

/** Their group's, if they have one. */
export function lookOfEntrant(
  { groups }: SiteEvent,
  { id, name, group }: { id: number; name: string; group: number | null },
): TeamLook {
  const groupName = groups[group ?? -1];
  return groupName ? lookOfGroup(groupName, group ?? 0) : lookOf({ id, name });
}

export function tierName({ tiers }: SiteEvent, points: number): string | null {
  return tiers[tierOf(points, tiers)]?.name ?? null;
}

export function standingsCsv(event: SiteEvent, rows: StandingRow[]): string {
  return toCsv(
    [
      "rank",
      "entrant_id",
      "name",
      "group",
      "points",
      "units",
      "active_days",
      "excused_days",
      "qualified",
      "tier",
    ],
    rows.map(({ rank, id, name, group, points, units, activeDays, excusedDays, qualified }) => [
      ...[rank, id, name, event.groups[group ?? -1] ?? null],
      ...[
        points,
        event.traits.hasUnits ? units : null,
        activeDays,
        excusedDays,
        qualified,
        tierName(event, points),
      ],
    ]),
  );
}

export function eventBoards(event: SiteEvent, { rows, total }: StandingsPage): Board[] {
  const { hasUnits, points } = event.traits;
  const kept = (cells: (string | false)[]): string[] =>
    cells.flatMap((cell) => (cell === false ? [] : cell));
  const qualifies = hasMinimums(event);
  return [
    {
      title: "Groups",
      headings: ["Rank", "Group", "Entrants", capitalised(points)],
      rows: rankGroups(event).map((group) => [
        String(group.rank),
        group.name,
        formatNumber(group.entrants),
        formatNumber(group.points),
      ]),
    },
    {
      title: titled("Standings", total, FORUM_ROWS),
      headings: kept([
        "Rank",
        "Name",
        capitalised(points),
        hasUnits && "WUs",
        "Active days",
        qualifies && "Qualified",
      ]),
      rows: rows.map((row) =>
        kept([
          row.points > 0 ? String(row.rank) : "–",
          shownName(row.name),
          formatNumber(row.points),
          hasUnits && formatNumber(row.units),
          String(row.activeDays),
          qualifies && (row.qualified ? "Yes" : ""),
        ]),
      ),
    },
  ].filter((board) => board.rows.length > 0);
}

/** What leaves a demo says that it is one. */
export async function headingOf(app: App, { name }: SiteEvent): Promise<string> {
  return app.config.DEMO_MODE ? `${await siteName(app)}: ${name}` : name;
}

async function bannerOf(app: App, event: SiteEvent): Promise<Banner> {
  const { points } = event.traits;
  return {
    site: await headingOf(app, event),
    month: describeDates(event),
    state: stateOf(event, app.clock()),
    unit: points === "points" ? undefined : points,
  };
}

export async function loadEntrantCard(app: App, entered: Entered): Promise<Card> {
  const { event, entrant } = entered;
  const { id, points, units, activeDays, qualified, isListed, group } = entrant;
  const place = await findPlace(app.db, entered);
  const [leader] = (await loadStandings(app.db, event, { limit: 1 })).rows;
  const details = [
    count(activeDays, "active day"),
    hasMinimums(event) && qualified && "Qualified",
    truncate(tierName(event, points) ?? "", 16),
    truncate(event.groups[group ?? -1] ?? "", 20),
  ];
  const margin = place?.rank === 1 ? (place.below?.gap ?? null) : points - (leader?.points ?? 0);
  return {
    ...(await bannerOf(app, event)),
    month: describeNextDate(event, app.clock()),
    kind: event.entry === "teams" ? "team" : "participant",
    id,
    name: shownName(entrant.name),
    look: lookOfEntrant(event, entrant),
    team: null,
    detail: details.filter(Boolean).join(" · "),
    place: isListed
      ? {
          rank: place?.rank ?? 1,
          outOf: event.summary.entrants,
          score: { points, units, multiplied: points },
          margin,
        }
      : null,
  };
}

export interface EventCard extends BoardCard {
  /** Until someone has scored, the picture invites instead of ranking. */
  poster?: { title: string; subtitle: string; footer: string };
}

function posterOf(event: SiteEvent, now: Date): EventCard["poster"] {
  const { name, summary, entry, closedAt, traits } = event;
  if (summary.points > 0) return undefined;
  const facts = [
    summary.entrants > 0 && count(summary.entrants, entrantNoun(event)),
    takesSignUps(event, now) && "Sign-up is open",
    entry === "everyone" && !closedAt && "Everyone in the team is in",
  ];
  return {
    title: name,
    subtitle: describeSource(event, now),
    footer: facts.filter(Boolean).join(" · ") || `No ${traits.points}`,
  };
}

export async function loadEventCard(app: App, event: SiteEvent): Promise<EventCard> {
  const { rows, total } = await loadStandings(app.db, event, { limit: LEADERS_SHOWN });
  const poster = posterOf(event, app.clock());
  return {
    ...(await bannerOf(app, event)),
    ...(poster && { poster, site: await siteName(app) }),
    teamCount: total,
    noun: entrantNoun(event),
    leaders: rows
      .filter(({ points }) => points > 0)
      .map((row) => ({
        id: row.id,
        name: shownName(row.name),
        look: lookOfEntrant(event, row),
        rank: row.rank,
        points: row.points,
      })),
  };
}

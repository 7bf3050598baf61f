import { stringify } from "csv-stringify/sync";
import type { Queryable } from "@/db/client";
import { dayOf } from "@/lib/core/time";
import { publicName } from "@/lib/league/participants/public-name";
import { monthEnd, monthStart, type Month } from "@/lib/scoring/calendar";
import type { Score } from "@/lib/scoring/score";
import { loadGains } from "@/lib/standings/history/gains";
import type { History } from "@/lib/standings/history/history";
import { loadSheet } from "@/lib/standings/load-sheet";
import type { Standings } from "@/lib/standings/standings";

type Cell = string | number | boolean | null;

const SCORE_COLUMNS = ["multiplied_points", "points", "units"];

function scoreCells({ multiplied, points, units }: Score): Cell[] {
  return [multiplied, points, units];
}

/** Text that a spreadsheet would run as a formula gets an apostrophe. Numbers keep their minus. */
export function toCsv(columns: string[], rows: Cell[][]): string {
  const defuse = (text: string): string => (/^\s*[=+\-@＝＋－＠]/.test(text) ? `'${text}` : text);
  // Semicolons are quoted too: in some locales a spreadsheet splits on them.
  return stringify([columns, ...rows], {
    record_delimiter: "windows",
    quoted_match: /[;\t\n]/,
    cast: { string: defuse, boolean: String },
  });
}

export function teamsCsv(month: Month, { teams }: Standings): string {
  return toCsv(
    ["month", "rank", "team_id", "team", ...SCORE_COLUMNS, "gap_to_leader", "gap_to_next"],
    teams.map((team) => [
      month,
      team.rank,
      team.id,
      team.name,
      ...scoreCells(team.score),
      team.gapToLeader,
      team.gapToNext,
    ]),
  );
}

export function participantsCsv(month: Month, { teams, categories }: Standings): string {
  const ranks = new Map(
    categories.flatMap(({ members }) =>
      members.map((member) => [member.membershipId, member.rank]),
    ),
  );
  return toCsv(
    [
      "month",
      "participant_id",
      "participant",
      "folding_name",
      "team",
      "category",
      "category_rank",
      "hardware",
      "multiplier",
      ...SCORE_COLUMNS,
      "captain",
      "retired",
      "estimated",
    ],
    teams
      .flatMap((team) => [...team.members, ...team.retired])
      .map((member) => [
        month,
        member.participantId,
        member.displayName,
        member.foldingName,
        member.team.name,
        member.categoryKey,
        ranks.get(member.membershipId) ?? null,
        member.hardware.displayName,
        member.hardware.multiplier,
        ...scoreCells(member.score),
        member.captain,
        member.retired,
        member.estimated,
      ]),
  );
}

/** A bucket without a reading has empty figures, not zeros. */
export function historyCsv({ buckets }: History): string {
  return toCsv(
    ["start_utc", ...SCORE_COLUMNS, "estimated"],
    buckets
      .filter((bucket) => bucket.state !== "idle")
      .map(({ start, state, score, estimated }) => [
        start.toISOString().slice(0, 16).replace("T", " "),
        ...scoreCells(score).map((cell) => (state === "read" ? cell : null)),
        estimated,
      ]),
  );
}

/** Everyone's gains in a month, day by day. */
export async function dailyGainsCsv(db: Queryable, month: Month): Promise<string> {
  const sheet = await loadSheet(db, month);
  const gains = await loadGains(db, {
    resolution: "day",
    from: monthStart(month),
    to: monthEnd(month),
    by: "membership",
  });
  const members = new Map(sheet.members.map((member) => [member.membershipId, member]));
  const teamNames = new Map(sheet.teams.map((team) => [team.id, team.name]));
  return toCsv(
    ["day_utc", "participant_id", "participant", "team", ...SCORE_COLUMNS, "estimated"],
    gains.flatMap((gain) => {
      const member = members.get(gain.ownerId);
      const team = member && teamNames.get(member.teamId);
      return team
        ? [
            [
              dayOf(new Date(gain.start)),
              member.participantId,
              publicName(member.displayName),
              team,
              ...scoreCells(gain),
              gain.estimated,
            ],
          ]
        : [];
    }),
  );
}

import { isDeepStrictEqual } from "node:util";
import { formatNumber } from "@/lib/core/format";
import type { Team } from "@/lib/league/teams/queries";
import type { Write } from "@/lib/platform/write";
import { lastInstant, monthStart } from "@/lib/scoring/calendar";
import {
  isZeroScore,
  shownScore,
  subtractScore,
  sumScores,
  ZERO_SCORE,
  type Score,
} from "@/lib/scoring/score";
import type { ScoreSheet, SheetMember } from "@/lib/standings/sheet";
import type { Catalogue } from "./catalogue";
import type { SourceStandings } from "./standings";
import { insertImportEntries, writeCareer, type WrittenSpell } from "./write-career";

/** A result counts those who left during the month in their team's total, without naming them. */
async function addFormerMembers(
  w: Write,
  catalogue: Catalogue,
  { month }: SourceStandings,
  team: Team,
  score: Score,
): Promise<WrittenSpell[]> {
  const person = catalogue.formerMembers(team);
  const to = lastInstant(month).getTime();
  return writeCareer(w, person, [
    {
      month,
      person,
      from: monthStart(month).getTime(),
      to,
      afterMove: false,
      gains: [{ ...score, at: to }],
    },
  ]);
}

/** Adds the entries that bring a month's hourly history to the source's scores. Returns its spells. */
export async function settleMonth(
  w: Write,
  catalogue: Catalogue,
  source: SourceStandings,
  monthSpells: WrittenSpell[],
): Promise<WrittenSpell[]> {
  const wanted = new Map(
    monthSpells.map((spell) => {
      const { score = ZERO_SCORE, debt = ZERO_SCORE } = spell.listing ?? {};
      return [spell, sumScores([score, debt])];
    }),
  );
  const added: WrittenSpell[] = [];
  for (const { team, score } of source.teams) {
    const own = monthSpells.filter((spell) => spell.person.team.id === team.id);
    const unnamed = subtractScore(
      score,
      sumScores(own.flatMap((spell) => spell.listing?.score ?? [])),
    );
    const unlisted = own.filter((spell) => !spell.listing);
    let rest = subtractScore(
      unnamed,
      sumScores(unlisted.map((spell) => shownScore(spell.balance))),
    );
    // Those who moved away keep what they earned here, if the team's total has room for it.
    if (isDeepStrictEqual(shownScore(rest), rest))
      for (const spell of unlisted) wanted.set(spell, shownScore(spell.balance));
    else rest = shownScore(unnamed);
    if (!isZeroScore(rest))
      added.push(...(await addFormerMembers(w, catalogue, source, team, rest)));
  }
  const at = Math.min(
    Math.max(source.savedAt, monthStart(source.month).getTime()),
    lastInstant(source.month).getTime(),
  );
  const corrections = [...wanted].map(([spell, score]) => ({
    ...subtractScore(score, spell.balance),
    stintId: spell.stintId,
    at: Math.max(at, spell.from),
  }));
  await insertImportEntries(
    w,
    corrections.filter((correction) => !isZeroScore(correction)),
  );
  return [...[...wanted].map(([spell, balance]) => ({ ...spell, balance })), ...added];
}

export function sheetMember({
  person,
  membershipId,
  balance,
  listing,
}: Pick<WrittenSpell, "person" | "membershipId" | "balance" | "listing">): SheetMember {
  const {
    id: participantId,
    team,
    hardware: { source, samples, unlisted, ...hardware },
    ...details
  } = person;
  const retired = !listing || listing.leftAt !== undefined;
  return {
    ...details,
    captain: details.captain && !retired,
    participantId,
    membershipId,
    teamId: team.id,
    hardware,
    balance,
    retired,
    estimated: false,
  };
}

export function sheetOf(
  source: SourceStandings,
  spells: WrittenSpell[],
  categories: ScoreSheet["categories"],
): ScoreSheet {
  const members = spells.map(sheetMember).sort((a, b) => a.participantId - b.participantId);
  return {
    teams: source.teams.map(({ team }) => team).sort((a, b) => a.id - b.id),
    categories,
    members,
  };
}

export interface Comparison {
  compared: number;
  differences: string[];
}

/** Compares every team's and every listed person's score, as read back, with the source. */
export function compareWithSource(members: SheetMember[], source: SourceStandings): Comparison {
  const sumOf = (belongs: (member: SheetMember) => boolean): Score =>
    sumScores(members.filter(belongs).map((member) => shownScore(member.balance)));
  const pairs = [
    ...source.teams.map(({ team, score }) => ({
      name: team.name,
      score,
      ours: sumOf((member) => member.teamId === team.id),
    })),
    ...source.listings.map(({ person, score, leftAt }) => ({
      name: person.displayName,
      score,
      ours: sumOf(
        (member) =>
          member.participantId === person.id &&
          member.teamId === person.team.id &&
          member.retired === (leftAt !== undefined),
      ),
    })),
  ];
  const show = ({ points, multiplied, units }: Score): string =>
    [multiplied, points, units].map(formatNumber).join(" / ");
  const differing = pairs.filter(({ score, ours }) => !isZeroScore(subtractScore(score, ours)));
  return {
    compared: pairs.length,
    differences: differing.map(
      ({ name, score, ours }) =>
        `${source.month}, ${name}: ${show(score)} there, ${show(ours)} here.`,
    ),
  };
}

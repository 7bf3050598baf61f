import { sql } from "drizzle-orm";
import { asArray } from "@/db/among";
import { identities, stints } from "@/db/schema/ledger";
import { memberships, participants } from "@/db/schema/roster";
import { chunk, only } from "@/lib/core/collections";
import { publicText } from "@/lib/league/participants/public-text";
import { credentialsDigest, freshMark } from "@/lib/ledger/stints";
import { insertForIds } from "@/lib/platform/insert";
import type { Write } from "@/lib/platform/write";
import { sumScores, type Score } from "@/lib/scoring/score";
import type { Spell } from "./career";
import type { Person } from "./catalogue";
import type { Gain } from "./gains";
import { copyReadings, type Lifetime } from "./staging";

/** A spell that is in the database. */
export interface WrittenSpell extends Omit<Spell, "gains"> {
  stintId: number;
  membershipId: number;
  balance: Score;
  firstGainAt?: number;
}

/** What polling carries on from. Only a current member has it. */
interface Handover {
  passkey: string | null;
  /** The newest lifetime reading; gains count from it. */
  mark?: Lifetime;
  /** False if the mark may belong to an earlier name or passkey. */
  trusted: boolean;
}

const ENTRIES_PER_STATEMENT = 20_000;

/** As arrays in one parameter, which is several times faster than a VALUES list. */
export async function insertImportEntries(
  { tx, now }: Write,
  rows: (Gain & { stintId: number })[],
): Promise<void> {
  for (const part of chunk(rows, ENTRIES_PER_STATEMENT)) {
    const column = (key: keyof (typeof rows)[number]): string =>
      asArray(part.map((row) => row[key]));
    await tx.execute(sql`
      insert into entries (stint_id, at, points, multiplied, units, recorded_at, cause)
      select stint_id, to_timestamp(at / 1000), points, multiplied, units, ${now.toISOString()}::timestamptz, 'import'
      from unnest(${column("stintId")}::text::int[], ${column("at")}::text::float8[], ${column("points")}::text::bigint[],
        ${column("multiplied")}::text::bigint[], ${column("units")}::text::int[]) as gain (stint_id, at, points, multiplied, units)`);
  }
}

/** Runs of spells in one team, each of which is a membership. */
function staysOf(spells: Spell[]): Spell[][] {
  const runs: Spell[][] = [];
  for (const spell of spells) {
    const run = runs.at(-1);
    if (run?.[0]?.person.team.id === spell.person.team.id && !spell.afterMove) run.push(spell);
    else runs.push([spell]);
  }
  return runs;
}

export async function writeCareer(
  w: Write,
  person: Person,
  spells: Spell[],
  handover?: Handover,
): Promise<WrittenSpell[]> {
  const { app, tx } = w;
  const { id, foldingName } = person;
  const last = only(spells.slice(-1));
  const endOf = (spell: Spell | undefined): Date | null => (spell?.to ? new Date(spell.to) : null);
  await tx
    .insert(participants)
    .values({ id, ...publicText(person, [handover?.passkey]), deletedAt: endOf(last) });

  const { passkey, mark, trusted } = handover ?? {};
  const identity = only(
    await tx
      .insert(identities)
      .values({
        participantId: id,
        foldingName,
        sealedPasskey: passkey && app.vault.seal(passkey),
        digest: passkey && credentialsDigest(app, { foldingName, passkey }),
        // Never before the last spell: the months before it are closed.
        ...freshMark(
          mark ?? { points: 0, units: 0 },
          new Date(Math.max(mark?.at ?? 0, last.to ?? last.from)),
        ),
        startedAt: new Date(only(spells).from),
        endedAt: endOf(last),
        awaitsMark: !trusted || !mark,
      })
      .returning(),
  );
  await copyReadings(tx, id, identity.id);

  const runs = staysOf(spells);
  const membershipOf = await insertForIds(tx, memberships, runs, (run) => ({
    participantId: id,
    teamId: only(run).person.team.id,
    captain: run.includes(last) && person.captain,
    joinedAt: new Date(only(run).from),
    leftAt: endOf(run.at(-1)),
  }));
  const placed = runs.flatMap((run) =>
    run.map((spell) => ({ ...spell, membershipId: membershipOf(run) })),
  );
  const stintOf = await insertForIds(tx, stints, placed, (spell) => ({
    membershipId: spell.membershipId,
    identityId: identity.id,
    hardwareId: spell.person.hardware.id,
    categoryKey: spell.person.categoryKey,
    multiplier: spell.person.hardware.multiplier,
    startedAt: new Date(spell.from),
    endedAt: endOf(spell),
  }));
  await insertImportEntries(
    w,
    placed.flatMap((spell) => spell.gains.map((gain) => ({ ...gain, stintId: stintOf(spell) }))),
  );
  return placed.map((spell) => {
    const { gains, ...rest } = spell;
    return {
      ...rest,
      stintId: stintOf(spell),
      balance: sumScores(gains),
      firstGainAt: gains[0]?.at,
    };
  });
}

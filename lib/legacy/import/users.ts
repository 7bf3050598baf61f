import { groupBy } from "@/lib/core/collections";
import { HOUR_MS } from "@/lib/core/time";
import { credentialsDigest } from "@/lib/ledger/stints";
import type { Write } from "@/lib/platform/write";
import { monthOf, type Month } from "@/lib/scoring/calendar";
import { shownScore, ZERO_SCORE } from "@/lib/scoring/score";
import { planCareer } from "./career";
import type { Catalogue } from "./catalogue";
import type { LegacyChange } from "./changes";
import { debtOf } from "./debt";
import { gainsByMonth, type Hints } from "./gains";
import { loadScoreRows, type Lifetime, type Row } from "./staging";
import type { Listing, SourceStandings } from "./standings";
import { timestamp } from "./values";
import { writeCareer, type WrittenSpell } from "./write-career";

export interface UserSources {
  catalogue: Catalogue;
  runningMonth: Month;
  pastResults: SourceStandings[];
  retired: Listing[];
  baselineRows: Row[];
  offsetRows: Row[];
  newestTotals: Map<number, Lifetime>;
  changes: LegacyChange[];
}

export interface ImportedUsers {
  spells: WrittenSpell[];
  /** Each current user's score in the running month, as the source has it. */
  currentScores: Listing[];
  withoutPasskey: string[];
}

function readBaselines(rows: Row[]): Map<number, (Lifetime & Hints["baselines"][number])[]> {
  const all = rows.map((row) => ({
    id: Number(row.user_id),
    at: timestamp(row.utc_timestamp),
    points: Number(row.initial_points),
    units: Number(row.initial_units),
  }));
  const byUser = groupBy(
    all.toSorted((a, b) => a.at - b.at),
    (baseline) => baseline.id,
  );
  const forEveryone = (at: number): boolean =>
    [...byUser.values()].every(
      (own) =>
        (own[0]?.at ?? 0) > at || own.some((baseline) => Math.abs(baseline.at - at) <= HOUR_MS),
    );
  return new Map(
    [...byUser].map(([id, own]) => [
      id,
      own.map((baseline) => ({ ...baseline, forEveryone: forEveryone(baseline.at) })),
    ]),
  );
}

/** One user at a time, so that memory holds one person's hours and no more. */
export async function importUsers(
  w: Write,
  sources: UserSources,
  onProgress: (step: string) => void,
): Promise<ImportedUsers> {
  const { catalogue, runningMonth } = sources;
  const baselines = readBaselines(sources.baselineRows);
  const offsets = new Map(sources.offsetRows.map((row) => [Number(row.user_id), row]));
  const imported: ImportedUsers = { spells: [], currentScores: [], withoutPasskey: [] };
  const digests = new Set<string>();

  for (const [index, person] of [...catalogue.people.items.values()].entries()) {
    const { id } = person;
    const isCurrent = !catalogue.people.gone.has(id);
    const isTheirs = (listing: Listing): boolean => listing.person.id === id;
    const rows = isCurrent ? await loadScoreRows(w.tx, id) : [];
    const running = sources.retired.filter(isTheirs);
    const stays = gainsByMonth(rows, {
      baselines: baselines.get(id) ?? [],
      movedAt: running[0]?.leftAt,
    });
    const total = sources.newestTotals.get(id);
    const baseline = baselines.get(id)?.at(-1);
    if (isCurrent) {
      const newest = rows.at(-1);
      const hasScore = newest && monthOf(new Date(newest.at)) === runningMonth;
      const shown = hasScore ? shownScore(newest) : ZERO_SCORE;
      const offsetRow = hasScore ? offsets.get(id) : undefined;
      const { multiplier } = person.hardware;
      const debt = debtOf({ offsetRow, total, baseline, multiplier, shown });
      const current = { person, score: shown, debt };
      running.push(current);
      imported.currentScores.push(current);
    }
    const mentions = [
      ...sources.pastResults.map(
        ({ month, listings }) => [month, listings.filter(isTheirs)] as const,
      ),
      [runningMonth, running] as const,
    ];
    const spells = planCareer({
      person,
      isCurrent,
      runningMonth,
      stays,
      pastResults: sources.pastResults,
      listings: new Map(mentions.filter(([, own]) => own.length > 0)),
    });
    if (spells.length === 0) continue;

    let passkey = catalogue.passkeys.get(id) ?? null;
    const digest =
      passkey && credentialsDigest(w.app, { foldingName: person.foldingName, passkey });
    // Two users on one passkey would count its points twice.
    if (digest && digests.has(digest)) passkey = null;
    if (digest) digests.add(digest);
    if (isCurrent && !passkey)
      imported.withoutPasskey.push(
        `${person.displayName} (${person.foldingName}, ${person.team.name})`,
      );

    const mark = baseline && baseline.at > (total?.at ?? 0) ? baseline : total;
    const renamed = sources.changes.some(
      (change) =>
        change.userId === id &&
        change.changesCredentials &&
        change.state === "completed" &&
        change.updatedAt > (total?.at ?? 0),
    );
    imported.spells.push(
      ...(await writeCareer(
        w,
        person,
        spells,
        isCurrent ? { passkey, mark, trusted: !renamed } : undefined,
      )),
    );
    if (isCurrent) onProgress(`Imported user ${index + 1} of ${catalogue.passkeys.size}`);
  }
  return imported;
}

import { groupBy } from "@/lib/core/collections";
import { DAY_MS, dayOf, HOUR_MS } from "@/lib/core/time";
import { POLL_MINUTE_MS, type MonthWindow } from "@/lib/scoring/calendar";
import { passing, TEAMS, type Board, type Entrant } from "./boards";
import { pickHeadlines, type Candidate, type Finding } from "./happening";

/** Someone went ahead of everyone else on a board. */
export interface Lead extends Entrant {
  board: string;
  at: number;
}

/** A month's first hours say more about when WUs end than about who is faster. */
const QUIET_START_MS = DAY_MS;
const SETTLED_AFTER_MS = 12 * HOUR_MS;

/** The start of the hour between two polls. Boards are compared only once everyone has been read. */
export function roundOf(time: number): number {
  return Math.floor((time - POLL_MINUTE_MS) / HOUR_MS) * HOUR_MS + POLL_MINUTE_MS;
}

/** The leads that these boards add to those so far. Drawing level takes no lead. */
export function newLeads(
  leads: readonly Lead[],
  boards: ReadonlyMap<string, Board>,
  at: number,
): Lead[] {
  return [...boards].flatMap(([board, entrants]) => {
    const top = entrants.reduce((most, { score }) => Math.max(most, score), 0);
    const [leader, ...level] = entrants.filter(({ score }) => score === top);
    if (!leader || level.length > 0) return [];
    const isNew = leads.findLast((lead) => lead.board === board)?.id !== leader.id;
    return isNew ? [{ board, at, id: leader.id, teamId: leader.teamId }] : [];
  });
}

/** When a lead that nobody takes away counts as settled. */
function settlesAt(lead: Lead, { endsAt }: MonthWindow): number {
  return Math.min(roundOf(lead.at) + SETTLED_AFTER_MS, endsAt.getTime());
}

function tellBoard(leads: Lead[], window: MonthWindow, now: number): Candidate[] {
  const told: Candidate[] = [];
  let known = leads[0];
  for (const [index, lead] of leads.entries()) {
    const [former, next] = [leads[index - 1], leads[index + 1]];
    if (lead.at < window.opensAt.getTime() + QUIET_START_MS) known = lead;
    if (!former || lead.id === known?.id) continue;
    const endsCalm = index === 1 || settlesAt(former, window) <= lead.at;
    if (!endsCalm && (next?.at ?? now) < settlesAt(lead, window)) continue;
    known = lead;
    // Without the hour, so that a correction which only moves it makes no new item.
    const name = `lead:${dayOf(new Date(roundOf(lead.at)))}:${lead.board}:${lead.id}:${former.id}`;
    told.push({
      key: told.some(({ key }) => key === name) ? `${name}:again` : name,
      kind: "lead",
      at: lead.at,
      knownAt: endsCalm ? lead.at : settlesAt(lead, window),
      weight: -lead.at,
      ...passing(lead.board, lead, former),
    });
  }
  return told;
}

/**
 * The changes of lead that are worth telling: one that ends a settled lead at once, and any other
 * when it has settled itself. `nextAt` is when waiting may add one.
 */
export function tellLeads(
  leads: readonly Lead[],
  window: MonthWindow,
  now: number,
): { findings: Finding[]; nextAt: number } {
  const boards = [...groupBy(leads, ({ board }) => board)];
  const waits = boards.flatMap(([, own]) => own.slice(2).slice(-1));
  return {
    findings: [true, false].flatMap((ofTeams) =>
      pickHeadlines(
        boards
          .filter(([board]) => (board === TEAMS) === ofTeams)
          .flatMap(([, own]) => tellBoard(own, window, now)),
      ),
    ),
    nextAt: Math.min(...waits.map((lead) => settlesAt(lead, window)).filter((at) => at > now)),
  };
}

import type { Queryable } from "@/db/client";
import { count, formatList, formatSigned } from "@/lib/core/format";
import { formatTime } from "@/lib/core/format-time";
import type { Mention, Sentence } from "@/lib/standings/happenings/wording";
import { listDraws, type Draw } from "./draws/list";
import { loadNames, type Named } from "./entrants/names";
import { listRulings, type Ruling } from "./entrants/rulings";
import { isSecret, type SiteEvent } from "./event";
import { entrantPath, eventPath } from "./paths";
import { listRevisions } from "./results";
import { loadLeaders, rankGroups } from "./standings";
import { shownName } from "./shown-name";
import { amountIn } from "./words";

// Derived when it is asked for, so a correction leaves no false item standing.

export const NEWS_LABELS = {
  start: "Start",
  reveal: "Project",
  lead: "Lead",
  goal: "Goal",
  ruling: "Ruling",
  result: "Result",
  draw: "Prize draw",
};

export interface NewsItem {
  /** Unique within the event, and the same for as long as the item stands. */
  key: string;
  kind: keyof typeof NEWS_LABELS;
  at: Date;
  sentence: Sentence;
  path: string;
}

type Told = Omit<NewsItem, "path"> & { page?: string };

const QUARTERS = [
  "A quarter of the goal",
  "Half of the goal",
  "Three quarters of the goal",
  "The goal",
];
const WINNERS_NAMED = 10;

const mention = (entrant: Named): Mention => ({
  text: shownName(entrant.name),
  path: entrantPath(entrant),
});

/** Such as "Ann, Bo and Cy", each with their page. */
function mentions(people: Named[]): Sentence {
  const named = people.slice(0, WINNERS_NAMED).map(mention);
  const parts: Sentence =
    people.length > named.length ? [...named, `${people.length - named.length} more`] : named;
  return parts.flatMap((part, index) =>
    index === 0 ? [part] : [index === parts.length - 1 ? " and " : ", ", part],
  );
}

export function describeRuling(
  event: SiteEvent,
  { kind, points, units, activeDays, reason }: Ruling,
): string {
  const signed = (amount: number, words: string): string | [] =>
    amount ? formatSigned(amount) + words.replace(/^\S+/, "") : [];
  const changes = [
    signed(points, amountIn(event, Math.abs(points))),
    signed(units, count(Math.abs(units), "WU")),
    signed(activeDays, count(Math.abs(activeDays), "active day")),
  ];
  const what = {
    correction: `gets a correction of ${formatList(changes.flat())}`,
    disqualification: "is disqualified",
    reinstatement: "is reinstated",
  };
  return `${what[kind]}: “${reason}”`;
}

function drawNews({
  number,
  publishedAt,
  seedAt,
  annulledAt,
  annulledBecause,
  pools,
  entrantIds,
  listDigest,
}: Draw): Told[] {
  const name = number > 1 ? `prize draw no. ${number}` : "the prize draw";
  const item = (step: string, at: Date | null, sentence: Sentence): Told | [] =>
    at ? { key: `draw:${number}:${step}`, kind: "draw", at, sentence, page: "draw" } : [];
  return [
    item("list", publishedAt, [
      `The list for ${name} is published, with ${count(entrantIds.length, "ticket")}. Its fingerprint begins ${listDigest.slice(0, 16)}.`,
    ]),
    item("winners", seedAt, [
      `Drawn in ${name}: `,
      ...mentions(pools.flatMap(({ winners }) => winners)),
      ".",
    ]),
    item("annulled", annulledAt, [`The organiser annuls ${name}: “${annulledBecause}”`]),
  ].flat();
}

async function resultNews(db: Queryable, event: SiteEvent): Promise<Told[]> {
  if (!event.closedAt) return [];
  const [leaders, revisions] = await Promise.all([
    loadLeaders(db, event.id, WINNERS_NAMED),
    listRevisions(db, event.id),
  ]);
  const winners = leaders.filter(({ points }) => points === leaders[0]?.points);
  const groups = rankGroups(event).filter(({ rank, points }) => rank === 1 && points > 0);
  const sentence = [
    ...(winners[0]
      ? [
          ...mentions(winners),
          ` ${winners.length > 1 ? "share the win" : "wins"} with ${amountIn(event, winners[0].points)}.`,
        ]
      : ["Nobody scored."]),
    ...(groups.length > 0
      ? [` Of the groups, ${formatList(groups.map(({ name }) => name))} came first.`]
      : []),
  ];
  return [
    {
      key: `result:${winners.map(({ id }) => id).join("+")}`,
      kind: "result",
      at: event.closedAt,
      sentence,
    },
    ...revisions
      .toReversed()
      .slice(1)
      .map(({ revision, storedAt }) => ({
        key: `revision:${revision}`,
        kind: "result" as const,
        at: storedAt,
        sentence: [`The result is revised, and is now at revision ${revision}.`],
        page: "about",
      })),
  ];
}

/** Newest first. */
export async function listEventNews(
  db: Queryable,
  event: SiteEvent,
  now: Date,
): Promise<NewsItem[]> {
  const { id, begunAt, startsAt, secretUntil, goal, summary } = event;
  const [rulings, draws, result] = await Promise.all([
    listRulings(db, { eventId: id }),
    event.closedAt ? listDraws(db, id) : [],
    resultNews(db, event),
  ]);
  const nameOf = await loadNames(
    db,
    [...summary.leads, ...rulings].map(({ entrantId }) => entrantId),
  );
  const items: (Told | false | null)[] = [
    begunAt && { key: "start", kind: "start", at: startsAt, sentence: ["The event has started."] },
    secretUntil &&
      !isSecret(event, now) && {
        key: "reveal",
        kind: "reveal",
        at: secretUntil,
        sentence: [`The project is ${event.source.project}.`],
      },
    ...summary.leads.map(({ at, entrantId, formerId }): Told => {
      const day = formatTime(new Date(at), "day-month");
      const rest = formerId
        ? [" takes the lead from ", mention(nameOf(formerId)), ` on ${day}.`]
        : [` leads at the end of ${day}.`];
      return {
        key: `lead:${at}:${entrantId}`,
        kind: "lead",
        at: new Date(at),
        sentence: [mention(nameOf(entrantId)), ...rest],
      };
    }),
    ...summary.goalMarks.map((at, index): Told => ({
      key: `goal:${goal}:${index + 1}`,
      kind: "goal",
      at: new Date(at),
      sentence: [`${QUARTERS[index]} of ${amountIn(event, goal ?? 0)} is reached.`],
    })),
    ...rulings.toReversed().map((ruling): Told => ({
      key: `ruling:${ruling.id}`,
      kind: "ruling",
      at: ruling.at,
      sentence: [mention(nameOf(ruling.entrantId)), ` ${describeRuling(event, ruling)}`],
    })),
    ...result,
    ...draws.toReversed().flatMap(drawNews),
  ];
  return items
    .flatMap((item) => item || [])
    .map(({ page, ...item }) => ({ ...item, path: eventPath(event, page) }))
    .sort((a, b) => a.at.getTime() - b.at.getTime())
    .toReversed();
}

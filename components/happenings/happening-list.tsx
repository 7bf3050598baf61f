import type { ReactNode } from "react";
import { Emblem } from "@/components/teams/emblem";
import { Card } from "@/components/ui/layout";
import { Time } from "@/components/ui/time";
import { groupBy } from "@/lib/core/collections";
import { formatDay, formatTime } from "@/lib/core/format-time";
import type { HappeningKind } from "@/lib/scoring/happenings/happening";
import type { Happening } from "@/lib/standings/happenings/list";
import { sentenceOf, type Sentence } from "@/lib/standings/happenings/wording";

const LABELS: Record<HappeningKind, string> = {
  lead: "Lead change",
  overtake: "Overtake",
  best: "Personal best",
  milestone: "Milestone",
  streak: "Streak",
  join: "Newcomer",
  move: "Move",
  intake: "Newcomers",
  correction: "Correction",
  reset: "Fresh start",
  result: "Result",
};

/** The others belong to a whole day. */
const TIMED: HappeningKind[] = ["lead", "join", "move", "correction", "reset"];

/** Styled from here, so that an item costs few bytes. */
const LIST =
  "divide-y divide-line text-sm *:flex *:items-start *:gap-3 *:py-2.5 *:first:pt-0 *:last:pb-0 [&_p]:min-w-0";

export function SentenceText({ sentence }: { sentence: Sentence }): ReactNode {
  return sentence.map((part, index) =>
    typeof part === "string" ? (
      part
    ) : (
      <a key={index} href={part.path} className="name">
        {part.text}
      </a>
    ),
  );
}

function Item({ item, children }: { item: Happening; children: ReactNode }): ReactNode {
  return (
    <li>
      {item.team ? (
        <Emblem look={item.team.look} />
      ) : (
        <i
          aria-hidden
          className="emblem bg-control"
          data-letters={item.kind === "reset" ? "0" : "+"}
        />
      )}
      <p>
        <SentenceText sentence={sentenceOf(item)} />
        <span className="sub">{children}</span>
      </p>
    </li>
  );
}

/** A few items, for a card on another page. */
export function HappeningList({ items }: { items: Happening[] }): ReactNode {
  return (
    <ul className={LIST}>
      {items.map((item, index) => (
        <Item key={index} item={item}>
          {`${LABELS[item.kind]} · ${formatTime(item.at, "day-month")}`}
        </Item>
      ))}
    </ul>
  );
}

/** A page of items, with a card for each day. */
export function HappeningDays({ items }: { items: Happening[] }): ReactNode {
  return [...groupBy(items, ({ at }) => formatDay(at))].map(([day, own]) => (
    <Card key={day} title={day}>
      <ul className={LIST}>
        {own.map((item, index) => (
          <Item key={index} item={item}>
            {LABELS[item.kind]}
            {TIMED.includes(item.kind) && (
              <>
                {" · "}
                <Time at={item.at} style="clock-zone" />
              </>
            )}
          </Item>
        ))}
      </ul>
    </Card>
  ));
}

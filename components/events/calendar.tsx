import type { ReactNode } from "react";
import { count } from "@/lib/core/format";
import { formatDay, formatTime } from "@/lib/core/format-time";
import { dayOf } from "@/lib/core/time";
import type { CalendarDay } from "@/lib/events/entrants/history";
import type { SiteEvent } from "@/lib/events/event";
import { amountIn } from "@/lib/events/words";

const WEEKDAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];

/** Each has a sign as well as a colour. */
const STATES: Record<CalendarDay["state"], { words: string; sign: string; look: string }> = {
  active: { words: "Active", sign: "✓", look: "bg-good-soft text-good" },
  excused: { words: "Not read, so it counts", sign: "?", look: "bg-warn-soft text-warn" },
  idle: { words: "Not active", sign: "–", look: "bg-sunken text-muted" },
  open: { words: "To come", sign: "", look: "border border-dashed border-control text-muted" },
};

/** A day that has begun links to its hours. */
export function Calendar({
  event,
  days,
  now,
  path,
}: {
  event: SiteEvent;
  days: CalendarDay[];
  now: Date;
  path: string;
}): ReactNode {
  const shown = Object.entries(STATES).filter(([state]) => days.some((day) => day.state === state));
  return (
    <>
      <div className="text-center text-xs">
        <div aria-hidden className="grid grid-cols-7 gap-1 pb-1 text-muted">
          {WEEKDAYS.map((name) => (
            <span key={name}>{name}</span>
          ))}
        </div>
        <ol className="grid grid-cols-7 gap-1">
          {days.map(({ start, state, points, units }, index) => {
            const { words, sign, look } = STATES[state];
            const earned =
              points > 0
                ? `, ${amountIn(event, points)}${event.traits.hasUnits ? `, ${count(units, "WU")}` : ""}`
                : "";
            const label = `${formatDay(start)}: ${words.toLowerCase()}${earned}`;
            const Cell = start <= now ? "a" : "span";
            return (
              <li
                key={index}
                style={
                  index === 0 ? { gridColumnStart: ((start.getUTCDay() + 6) % 7) + 1 } : undefined
                }
              >
                <Cell
                  href={start <= now ? `${path}?day=${dayOf(start)}#hours` : undefined}
                  title={label}
                  rel={start <= now ? "nofollow" : undefined}
                  className={`flex h-11 flex-col justify-center rounded-lg ${look}`}
                >
                  <span aria-hidden>
                    {index === 0 || start.getUTCDate() === 1
                      ? formatTime(start, "day-month")
                      : start.getUTCDate()}
                  </span>
                  <b aria-hidden>{sign}</b>
                  <span className="sr-only">{label}</span>
                </Cell>
              </li>
            );
          })}
        </ol>
      </div>
      <p aria-hidden className="flex flex-wrap gap-x-4 gap-y-1 text-xs text-muted">
        {shown.map(([state, { words, sign, look }]) => (
          <span key={state} className="flex items-center gap-1.5">
            <b className={`flex size-4 items-center justify-center rounded ${look}`}>{sign}</b>
            {words}
          </span>
        ))}
      </p>
    </>
  );
}

import type { ReactNode } from "react";
import { Time } from "@/components/ui/time";
import { count } from "@/lib/core/format";
import { hasMinimums, isSecret, spanOf, type SiteEvent } from "@/lib/events/event";
import { describeMinimums, describeSource } from "@/lib/events/words";

const WHO = {
  everyone:
    "Everyone in the team takes part, without a sign-up. You appear in the standings with your first score.",
  "sign-up":
    "Those who sign up take part. You can do so until the end: the whole team is followed from the start, so a late sign-up loses nothing.",
  teams: "Whole teams compete, with all that their members earn for them.",
};

/** The rules as this event has them. docs/events.md states them in full. */
export function EventRules({ event, now }: { event: SiteEvent; now: Date }): ReactNode {
  const { traits, entry, groups, grouping, lateHours, secretUntil } = event;
  return (
    <div className="prose text-sm">
      <ul>
        <li>
          It runs from <Time at={event.startsAt} /> to <Time at={event.endsAt} />, on raw{" "}
          {traits.points}. The source: {describeSource(event, now)}.
          {secretUntil && isSecret(event, now) && (
            <>
              {" "}
              It will be named on <Time at={secretUntil} />.
            </>
          )}
        </li>
        <li>{WHO[entry]}</li>
        {groups.length > 0 && (
          <li>
            {grouping === "chosen"
              ? "You choose your group when you sign up."
              : "Groups are dealt out from the start on, so that their recent output is about even."}{" "}
            A group scores all that its members do.
          </li>
        )}
        {hasMinimums(event) && <li>To qualify takes {describeMinimums(event)}.</li>}
        <li>
          An active day is a day in UTC on which{" "}
          {traits.hasUnits ? "your count of work units (WUs) rose" : "your credit rose"}. A day that
          could not be read counts against nobody.
        </li>
        <li>
          Totals are read about once an hour. The first reading after the start or end counts as
          taken on it, if it comes within 75 minutes. Otherwise the gain is shared by time.
        </li>
        {traits.hasProjects && (
          <li>
            Credit is granted when a result is validated, which can be days after you returned it.
            It counts when it is granted, so work from before the start can count, and work from
            just before the end may not.{" "}
            {lateHours > 0 && (
              <>
                Here it still counts for {count(lateHours, "hour")} after the end, until{" "}
                <Time at={new Date(spanOf(event).countsUntil)} />.
              </>
            )}
          </li>
        )}
        {traits.followsPerson && entry !== "teams" && (
          <li>
            If you join the team during the event, you count from the next reading. If you leave it,
            you keep what you have earned.
          </li>
        )}
        <li>
          A gain far beyond your own past waits for the organiser to check it. Every correction and
          disqualification has a public reason.
        </li>
        <li>
          The result is provisional until the last readings are in. A later correction makes a new
          revision, and the earlier ones stay.
        </li>
      </ul>
    </div>
  );
}

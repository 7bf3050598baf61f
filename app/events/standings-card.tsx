import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import type { Query } from "@/app/_server/request";
import { EntrantLink } from "@/components/events/entrant-link";
import { PinMe } from "@/components/events/me";
import { StandingsTable } from "@/components/events/tables";
import { Card, Empty } from "@/components/ui/layout";
import { Link } from "@/components/ui/link";
import { Pager } from "@/components/ui/pager";
import { withQuery } from "@/components/ui/switcher";
import { count } from "@/lib/core/format";
import { findPage } from "@/lib/core/pages";
import { stateOf, takesSignUps, type SiteEvent } from "@/lib/events/event";
import { eventPath } from "@/lib/events/paths";
import { shownName } from "@/lib/events/shown-name";
import { findUnlisted, loadStandings } from "@/lib/events/standings";
import { entrantNoun } from "@/lib/events/words";
import { getApp } from "@/lib/platform/app";
import { dayNumber } from "@/lib/scoring/events/span";
import { MAX_SEARCH_LENGTH } from "@/lib/standings/search";

const PAGE_SIZE = 25;

interface Props {
  event: SiteEvent;
  /** The organiser's view, whose names lead to rulings. */
  admin?: boolean;
}

const pathOf = ({ event, admin }: Props): string => `${admin ? "/admin" : ""}${eventPath(event)}`;

export function NameSearch({
  label,
  value,
  ...props
}: Props & { label: string; value?: string }): ReactNode {
  return (
    <form
      action={`${pathOf(props)}#standings`}
      role="search"
      aria-label={label}
      className="flex min-w-0 gap-2"
    >
      <input
        type="search"
        name="q"
        defaultValue={value}
        maxLength={MAX_SEARCH_LENGTH}
        aria-label={label}
        placeholder={label}
        className="control"
      />
      <button className="button shrink-0">Find</button>
    </form>
  );
}

function Nobody({
  event,
  search,
  now,
}: {
  event: SiteEvent;
  search: string;
  now: Date;
}): ReactNode {
  const signUp = takesSignUps(event, now) && <Link href={eventPath(event, "join")}>Sign up</Link>;
  const why =
    event.entry === "everyone"
      ? `Names appear here with their first ${event.traits.points} in the event.`
      : "";
  return (
    <Empty>
      {search ? "No name in the standings has that in it." : "Nobody is here yet."} {why} {signUp}
    </Empty>
  );
}

/** A page of the standings, by the address's search, group and page. */
export async function StandingsCard({
  query,
  now,
  ...props
}: Props & { query: Query; now: Date }): Promise<ReactNode> {
  const { event, admin } = props;
  const { db } = getApp();
  const search = (query.q ?? "").slice(0, MAX_SEARCH_LENGTH).trim();
  const group = query.group ? Number(query.group) - 1 : undefined;
  const groupName = group === undefined ? undefined : (event.groups[group] ?? notFound());
  const { number } = findPage(event.summary.entrants, PAGE_SIZE, query.page) ?? notFound();
  const [{ rows, total }, unlisted] = await Promise.all([
    loadStandings(db, event, {
      search,
      group,
      limit: PAGE_SIZE,
      offset: (number - 1) * PAGE_SIZE,
      day: stateOf(event, now) === "running" ? dayNumber(now.getTime()) : undefined,
    }),
    search ? findUnlisted(db, event.id, search, event.entry === "everyone") : [],
  ]);
  const page = findPage(total, PAGE_SIZE, query.page) ?? notFound();
  const hint = (search || groupName) && (
    <>
      {count(total, entrantNoun(event))}.{" "}
      {total > 0 && event.summary.points > 0 && "Ranks are those of the whole event. "}
      <Link href={pathOf(props)}>Show everyone</Link>
    </>
  );
  return (
    <Card
      flush
      id="standings"
      title={groupName ?? (now < event.startsAt ? "Who is in" : "Standings")}
      hint={hint}
      actions={
        <div className="grow basis-48 sm:max-w-72">
          <NameSearch
            {...props}
            label={admin ? "Entrant" : event.entry === "teams" ? "Your team" : "Your name"}
            value={search}
          />
        </div>
      }
    >
      {rows.length > 0 ? (
        <StandingsTable
          {...{ event, rows, admin }}
          action={
            search && !admin
              ? ({ id, name }) => <PinMe eventId={event.id} id={id} name={shownName(name)} />
              : undefined
          }
        />
      ) : (
        <Nobody {...{ event, search, now }} />
      )}
      {unlisted.length > 0 && (
        <p className="border-t border-line px-4 py-3 text-sm text-muted sm:px-5">
          Not in the standings:{" "}
          {unlisted.map((entrant, index) => [
            index > 0 && ", ",
            <EntrantLink key={index} {...{ entrant, admin }} />,
          ])}
        </p>
      )}
      {page.count > 1 && (
        <div className="border-t border-line p-3">
          <Pager
            page={page}
            hrefOf={(page) =>
              `${withQuery(pathOf(props), { q: search, group: query.group, page })}#standings`
            }
          />
        </div>
      )}
    </Card>
  );
}

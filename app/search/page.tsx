import type { ReactNode } from "react";
import { ThisIsMe } from "@/components/me/this-is-me";
import { Emblem } from "@/components/teams/emblem";
import { Card, Empty, Narrow, PageHeader } from "@/components/ui/layout";
import { Link, NameLink } from "@/components/ui/link";
import { SearchForm } from "@/components/ui/search-form";
import { formatCompact, formatMultiplier, formatNumber } from "@/lib/core/format";
import { getApp } from "@/lib/platform/app";
import {
  type Found,
  type FoundPerson,
  MAX_SEARCH_LENGTH,
  searchLeague,
  type SearchResults,
} from "@/lib/standings/search";
import { type PageProps, queryOf } from "../_server/request";

export const metadata = { title: "Search", robots: { index: false } };

function Results<T extends { id: number }>({
  title,
  found: { items, total },
  children,
}: {
  title: string;
  found: Found<T>;
  children(item: T): ReactNode;
}): ReactNode {
  if (total === 0) return null;
  const hint =
    total > items.length &&
    `The closest ${items.length} of ${formatNumber(total)}. Type more to narrow it down.`;
  return (
    <Card flush title={title} hint={hint}>
      <ul className="text-sm">
        {items.map((item) => (
          <li
            key={item.id}
            className="who justify-between border-t border-line px-4 py-2.5 sm:px-5"
          >
            {children(item)}
          </li>
        ))}
      </ul>
    </Card>
  );
}

function person({ id, name, entry }: FoundPerson): ReactNode {
  const foldsAs = entry && entry.foldingName !== name ? ` · folds as ${entry.foldingName}` : "";
  return (
    <>
      <Emblem look={entry?.team.look} />
      <div className="min-w-0 grow">
        <NameLink kind="participant" id={id}>
          {name}
        </NameLink>
        <span className="sub">
          {entry ? `${entry.team.name} · ${entry.hardware}${foldsAs}` : "No longer in the league"}
        </span>
      </div>
      {entry && <ThisIsMe person={{ id, teamId: entry.team.id }} name={name} />}
    </>
  );
}

function AllResults({ people, teams, hardware }: SearchResults): ReactNode {
  if (people.total + teams.total + hardware.total === 0) {
    return (
      <Card>
        <Empty>
          No participant, team or hardware matches. Try a part of the name, or{" "}
          <Link href="/teams">look through the teams</Link>.
        </Empty>
      </Card>
    );
  }
  return (
    <>
      <Results title="Participants" found={people}>
        {person}
      </Results>
      <Results title="Teams" found={teams}>
        {({ id, name, look }) => (
          <div className="who">
            <Emblem look={look} />
            <NameLink kind="team" id={id}>
              {name}
            </NameLink>
          </div>
        )}
      </Results>
      <Results title="Hardware" found={hardware}>
        {({ id, name, displayName, averagePpd, multiplier }) => (
          <>
            <div>
              <a href={`/hardware/${id}`} className="name">
                {displayName}
              </a>
              <span className="sub">{`${name} · ${formatCompact(averagePpd)} points a day`}</span>
            </div>
            <b className="figure">{formatMultiplier(multiplier)}</b>
          </>
        )}
      </Results>
    </>
  );
}

export default async function SearchPage(props: PageProps): Promise<ReactNode> {
  const search = ((await queryOf(props)).q ?? "").slice(0, MAX_SEARCH_LENGTH).trim();
  return (
    <Narrow>
      <PageHeader title="Search">
        Find your name and choose “This is me”, and the home page shows where you stand.
      </PageHeader>
      <SearchForm
        action="/search"
        label="A participant, a team or hardware"
        placeholder="A name, a team or a card"
        value={search}
      />
      {search && <AllResults {...await searchLeague(getApp().db, search)} />}
    </Narrow>
  );
}

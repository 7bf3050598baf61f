import type { Metadata } from "next";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { withPreview } from "@/app/_server/metadata";
import { queryOf } from "@/app/_server/request";
import { ShareLinks } from "@/components/sharing/share-cards";
import { Headline } from "@/components/standings/headline";
import { describeTotals, MonthOverview } from "@/components/standings/overview";
import { withQuery } from "@/components/ui/switcher";
import { loadOverview } from "@/lib/standings/scoreboard/overview";
import { parseRaceView } from "@/lib/standings/scoreboard/race";
import { loadScoreboard } from "@/lib/standings/scoreboard/scoreboard";
import { loadStatus } from "@/lib/standings/status";
import { Notice, Tag } from "@/components/ui/feedback";
import { Card } from "@/components/ui/layout";
import { Link, MoreLink } from "@/components/ui/link";
import { Time } from "@/components/ui/time";
import { parseId } from "@/lib/core/fields";
import { getApp } from "@/lib/platform/app";
import { monthName, resultPath } from "@/lib/scoring/calendar";
import { awaitedBy } from "@/lib/standings/results/awaited";
import { withPublicNotes } from "@/lib/standings/results/public-notes";
import { findResult, listRevisions, type Revision } from "@/lib/standings/results/results";
import { monthOr404, type MonthProps } from "./month";

const KINDS: Record<Revision["kind"], string> = {
  saved: "Saved",
  close: "Closed",
  correction: "Corrected",
  import: "Imported",
};

export async function generateMetadata(props: MonthProps): Promise<Metadata> {
  const month = await monthOr404(props);
  return withPreview(monthName(month), `/preview.png?month=${month}`);
}

export default async function ResultPage(props: MonthProps): Promise<ReactNode> {
  const app = getApp();
  const { db } = app;
  const month = await monthOr404(props);
  const { revision: asked, race } = await queryOf(props);
  const [stored, status] = await Promise.all([listRevisions(db, month), loadStatus(app)]);
  const revisions = await withPublicNotes(db, stored);
  const final = revisions[0]?.kind === "saved" ? undefined : revisions[0];
  const earlier = asked
    ? ((await findResult(db, month, parseId(asked) ?? 0)) ?? notFound())
    : undefined;
  const shown = earlier ? revisions.find(({ revision }) => revision === earlier.revision) : final;
  const board = await loadScoreboard(db, status, month, earlier?.sheet);
  const overview = await loadOverview(db, board, parseRaceView(race), { teams: 10, members: 5 });
  const edition = { month, revision: earlier?.revision };
  const hasEnded = status.now >= board.window.endsAt;
  const notes = shown
    ? shown.kind === "correction"
      ? []
      : shown.notes
    : hasEnded
      ? await awaitedBy(db, month)
      : [];
  return (
    <>
      <Headline
        state={
          earlier && earlier.revision !== final?.revision
            ? `Earlier revision (${earlier.revision})`
            : final
              ? "Final result"
              : hasEnded
                ? "Provisional result"
                : "Still running"
        }
        title={monthName(month)}
        teams={overview.teams}
        isFinal={Boolean(final)}
      >
        {describeTotals(board)}
      </Headline>
      {notes.length > 0 && <Notice tone="warn">{notes.join("\n")}</Notice>}
      <MonthOverview
        {...{ board, overview, edition }}
        raceHref={(race) => withQuery(resultPath(month), { revision: edition.revision, race })}
      />
      <p>
        <MoreLink
          href={withQuery("/teams", edition)}
        >{`The rosters of ${monthName(month)}`}</MoreLink>
      </p>
      {revisions.length > 0 && (
        <Card
          title="Revisions"
          hint="A correction adds a revision and keeps the old one. The chart always follows the ledger."
        >
          <ol className="space-y-2 text-sm">
            {revisions.map(({ revision, kind, storedAt, notes }) => (
              <li key={revision}>
                <Link href={`${resultPath(month)}?revision=${revision}`}>Revision {revision}</Link>{" "}
                · {KINDS[kind]} <Time at={storedAt} />{" "}
                {revision === shown?.revision && <Tag tone="info">Shown</Tag>}
                <span className="sub">{notes.join(" ")}</span>
              </li>
            ))}
          </ol>
        </Card>
      )}
      <ShareLinks month={month} />
    </>
  );
}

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
import { Notice } from "@/components/ui/feedback";
import { MoreLink } from "@/components/ui/link";
import { parseId } from "@/lib/core/fields";
import { getApp } from "@/lib/platform/app";
import { monthName, resultPath } from "@/lib/scoring/calendar";
import { awaitedBy } from "@/lib/standings/results/awaited";
import { withPublicNotes } from "@/lib/standings/results/public-notes";
import { findResult, listRevisions } from "@/lib/standings/results/results";
import { monthOr404, type MonthProps } from "./month";
import { Revisions } from "./revisions";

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
                : status.now < board.window.opensAt
                  ? "Not open yet"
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
      <Revisions month={month} revisions={revisions} shown={shown} />
      <ShareLinks month={month} />
    </>
  );
}

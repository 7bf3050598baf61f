import type { Metadata } from "next";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { withPreview } from "@/app/_server/metadata";
import { queryOf } from "@/app/_server/request";
import { ShareLinks } from "@/components/sharing/share-cards";
import { MonthBoard } from "@/components/standings/month-board";
import { Notice, Tag } from "@/components/ui/feedback";
import { Card, PageHeader } from "@/components/ui/layout";
import { Link } from "@/components/ui/link";
import { Time } from "@/components/ui/time";
import { parseId } from "@/lib/core/fields";
import { formatList, truncate } from "@/lib/core/format";
import { loadCalendar } from "@/lib/ledger/opening";
import { getApp } from "@/lib/platform/app";
import { monthName, resultPath } from "@/lib/scoring/calendar";
import { loadRace } from "@/lib/standings/history/race";
import { awaitedBy } from "@/lib/standings/results/awaited";
import { withPublicNotes } from "@/lib/standings/results/public-notes";
import {
  findResult,
  listRevisions,
  sheetOfRecord,
  type Revision,
} from "@/lib/standings/results/results";
import { rankSheet } from "@/lib/standings/standings";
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
  const { revision: asked } = await queryOf(props);
  const [stored, calendar] = await Promise.all([listRevisions(db, month), loadCalendar(app)]);
  const revisions = await withPublicNotes(db, stored);
  const final = revisions[0]?.kind === "saved" ? undefined : revisions[0];
  const earlier = asked
    ? ((await findResult(db, month, parseId(asked) ?? 0)) ?? notFound())
    : undefined;
  const shown = earlier ? revisions.find(({ revision }) => revision === earlier.revision) : final;
  const standings = rankSheet(earlier?.sheet ?? (await sheetOfRecord(db, month)));
  const hasEnded = app.clock() >= calendar(month).endsAt;
  const notes = shown
    ? shown.kind === "correction"
      ? []
      : shown.notes
    : hasEnded
      ? await awaitedBy(db, month)
      : [];
  const leaders = standings.teams
    .filter((team) => team.rank === 1 && team.score.multiplied > 0)
    .map((team) => truncate(team.name, 30));
  return (
    <>
      <PageHeader
        eyebrow={
          shown && shown.revision !== final?.revision
            ? `Earlier revision (${shown.revision})`
            : final
              ? "Final result"
              : hasEnded
                ? "Provisional result"
                : "Still running"
        }
        title={monthName(month)}
      />
      {notes.length > 0 && <Notice tone="warn">{notes.join("\n")}</Notice>}
      <MonthBoard
        standings={standings}
        race={await loadRace(db, calendar(month), app.clock(), "team")}
        highlight={{ label: final ? "Winner" : "Leader", value: formatList(leaders, 2) || "–" }}
      />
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

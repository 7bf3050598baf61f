import type { ReactNode } from "react";
import { siteSettings } from "@/app/_server/request";
import { Card, PageHeader } from "@/components/ui/layout";
import { Link } from "@/components/ui/link";
import { Table } from "@/components/ui/table";
import { count, formatNumber, ordinal } from "@/lib/core/format";
import { listCategories } from "@/lib/league/categories/queries";
import { getApp } from "@/lib/platform/app";
import { describePermitted } from "@/lib/scoring/hardware-kinds";

export const metadata = { title: "Rules" };

function Rules({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <Card title={title}>
      <div className="prose">
        <ul>{children}</ul>
      </div>
    </Card>
  );
}

export default async function RulesPage(): Promise<ReactNode> {
  const { db, config } = getApp();
  const [settings, categories] = await Promise.all([siteSettings(), listCategories(db)]);
  const teamSize = categories.reduce((sum, category) => sum + category.slots, 0);
  return (
    <div className="mx-auto max-w-3xl space-y-4">
      <PageHeader title="Rules">
        Written from this league’s settings, so this is what the site actually does.
      </PageHeader>
      {settings.rulesText && (
        <Card title="From the organiser">
          <p dir="auto" className="leading-relaxed whitespace-pre-line">
            {settings.rulesText}
          </p>
        </Card>
      )}
      <Card
        title="Teams"
        hint={`A full team has ${count(teamSize, "member")}, and at most one captain.`}
        flush
      >
        <Table
          label="Categories"
          rows={categories}
          columns={[
            { header: "Category", kind: "name", cell: ({ name }) => name },
            { header: "Takes", cell: (category) => describePermitted(category) },
            { header: "Slots", kind: "figure", cell: ({ slots }) => slots },
          ]}
        />
      </Card>
      <Rules title="Taking part">
        <li>
          You compete with one piece of hardware, under a Folding name and a passkey that you use on
          that hardware alone.
        </li>
        <li>That name and passkey need one finished work unit (WU) before you can join.</li>
        <li>
          {settings.allowAnyFoldingName
            ? "Any Folding name of up to 100 characters is accepted."
            : "A Folding name can hold letters, digits, dots, underscores and hyphens."}
        </li>
        <li>
          {settings.applicationsOpen ? (
            <Link href="/join">Applications are open</Link>
          ) : (
            "Applications are closed"
          )}
          . Members ask for changes under <Link href="/me">My entry</Link>.
        </li>
      </Rules>
      <Rules title="Scoring">
        <li>
          A month runs from 00:00 UTC on the {ordinal(config.COMPETITION_START_DAY)} to its end.
          Points earned between months do not score.
        </li>
        <li>
          {config.STATS_ENABLED
            ? "Your totals are read from Folding@home every hour, at minute 55."
            : "Your totals are read from Folding@home when the organiser polls."}
        </li>
        <li>
          What you gain is multiplied by your <Link href="/hardware">hardware’s multiplier</Link>:
          the best average PPD of its type divided by its own.
          {config.ENABLE_LARS_HARDWARE_UPDATE &&
            " GPU multipliers are refreshed from LARS after each month."}
        </li>
        <li>When your hardware or its multiplier changes, earlier points keep their value.</li>
        <li>
          If you leave or move, that month’s score stays with your old team, and you start at zero
          in a new one.
        </li>
        <li>
          Equal scores share a rank. Every adjustment has a public reason, and no score goes below
          zero.
        </li>
      </Rules>
      <Rules title="When readings go wrong">
        <li>
          A missed reading loses nothing: the next one catches up. A total that dips and recovers
          earns nothing twice.
        </li>
        <li>
          If readings are missed across a month’s edge or a change, the gain is shared in proportion
          to time and marked as estimated.
        </li>
        <li>
          A gain is held for the organiser if it is above both{" "}
          {formatNumber(settings.holdMinimumPoints)} points and {settings.holdPpdFactor} times your
          hardware’s PPD for each day since your last gain (at least 1, at most 7).
        </li>
        <li>
          {config.ENABLE_MONTHLY_RESULT_STORAGE
            ? "A month closes once everyone has been read and no gain is held, and after 24 hours at the latest."
            : "The organiser closes each month."}{" "}
          A later correction makes a new revision of its result.
        </li>
      </Rules>
    </div>
  );
}

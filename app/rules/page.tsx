import type { ReactNode } from "react";
import { siteSettings } from "@/app/_server/request";
import { Markdown } from "@/components/face/markdown";
import { Card, PageHeader } from "@/components/ui/layout";
import { Link } from "@/components/ui/link";
import { Table } from "@/components/ui/table";
import { count, formatNumber, ordinal } from "@/lib/core/format";
import { listCategories } from "@/lib/league/categories/queries";
import { getApp } from "@/lib/platform/app";
import { describePermitted } from "@/lib/scoring/hardware-kinds";
import { surgeFactor } from "@/lib/scoring/replay/track";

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
          <Markdown text={settings.rulesText} />
        </Card>
      )}
      {settings.prizesText && (
        <Card id="prizes" title="Prizes">
          <Markdown text={settings.prizesText} />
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
        {settings.teamNumber !== null && (
          <li>The league’s Folding@home team number is {settings.teamNumber}.</li>
        )}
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
          A month runs from 00:00 UTC on the {ordinal(settings.startDay)} to its end. Points earned
          between months do not score.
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
      <Rules title="When Folding@home is late or down">
        <li>A missed reading loses nothing: the next one catches up.</li>
        <li>
          If readings are missed across a month’s edge or a change, the gain is shared in proportion
          to time and shown as estimated.
        </li>
        <li>
          If your total stands still for 12 hours or more, and then several WUs and half a day’s
          points or more arrive together, they are shared over that whole time in the same way. One
          long WU, or folding again after a pause, counts when it appears.
        </li>
        <li>
          A change approved for next month counts from that month’s start, even if this site is down
          just then.
        </li>
      </Rules>
      <Rules title="When a total looks wrong">
        <li>
          A gain is held for the organiser if it is above both{" "}
          {formatNumber(settings.holdMinimumPoints)} points and {settings.holdPpdFactor} times your
          hardware’s PPD for each day since your last gain. At most 7 idle days count for this, but
          every day on which we could not read you does.
        </li>
        <li>
          A total that jumps and falls back never jumped. One that dips and recovers earns nothing
          twice.
        </li>
        <li>
          If your total drops and stays down, the organiser is asked. Once they accept the drop, all
          that you earned since counts.
        </li>
        <li>
          More than {surgeFactor(settings.holdPpdFactor)} times your hardware’s PPD within 24 hours
          is shown to the organiser, who can discard the excess.
        </li>
        <li>
          WUs are checked in the same ways, apart from points. Your points never wait for them.
        </li>
        <li>
          “Why this score?” on your page lists all that counted, and all that did not, with the
          reason.
        </li>
      </Rules>
      <Rules title="Closing a month">
        <li>
          {config.ENABLE_MONTHLY_RESULT_STORAGE
            ? "A month closes once everyone has been read, no gain is in doubt, and nobody who was folding has stood still for 12 hours. After 24 hours it closes anyway."
            : "The organiser closes each month."}
        </li>
        <li>
          Its result has the names and categories of its last day. Late points or a correction make
          a new revision, and the old one stays.
        </li>
      </Rules>
    </div>
  );
}

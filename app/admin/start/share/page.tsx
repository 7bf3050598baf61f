import type { ReactNode } from "react";
import { siteOrigin, siteSettings } from "@/app/_server/request";
import { requireAccount } from "@/app/_server/session";
import { CopyBox } from "@/components/ui/copy-box";
import { Notice } from "@/components/ui/feedback";
import { Card } from "@/components/ui/layout";
import { Link } from "@/components/ui/link";
import { Time } from "@/components/ui/time";
import { loadCalendar } from "@/lib/ledger/opening";
import { getApp } from "@/lib/platform/app";
import { monthName, monthOf } from "@/lib/scoring/calendar";
import { countContents } from "@/lib/site/contents";
import { Guide } from "../guide";
import { STEPS } from "../steps";

export const metadata = { title: "Bring people in" };

const THIS_COMPUTER = /^(localhost|127\.[\d.]+|\[::1\])$/;

export default async function ShareStep(): Promise<ReactNode> {
  await requireAccount();
  const app = getApp();
  const [{ applicationsOpen }, origin, { hardware, teams }, calendar] = await Promise.all([
    siteSettings(),
    siteOrigin(),
    countContents(app.db),
    loadCalendar(app),
  ]);
  const { month, opensAt } = calendar(monthOf(app.clock()));
  return (
    <Guide
      step="share"
      title="Bring people in"
      intro="Once they are here, the league runs by itself, and your inbox shows whatever needs you."
    >
      {hardware === 0 && (
        <Notice tone="warn">
          Nobody can join until the league knows their card.{" "}
          <Link href={STEPS.hardware.href}>Get the list of cards</Link>.
        </Notice>
      )}
      <Card
        title="If you have a list of people"
        hint="A spreadsheet or a form’s answers will do. Its teams are created for you."
      >
        <Link href="/admin/roster" className="button button-primary">
          Import a roster
        </Link>
      </Card>
      <Card
        title={applicationsOpen ? "Or let them apply" : "Show them the league"}
        hint={applicationsOpen && "The page explains all that a newcomer needs."}
      >
        <CopyBox
          label="Link to share"
          text={applicationsOpen ? `${origin}/join` : origin}
          rows={1}
        />
        {THIS_COMPUTER.test(new URL(origin).hostname) && (
          <Notice tone="warn">
            This address works only on this computer. Once the site has a public one, enter it under{" "}
            <Link href="/admin/settings">Settings</Link>.
          </Notice>
        )}
        {teams === 0 && (
          <p className="text-sm">
            People join a team, so <Link href="/admin/teams/new">create your teams</Link> first.
          </p>
        )}
      </Card>
      <p className="text-sm text-muted">
        {opensAt > app.clock() ? (
          <>
            {monthName(month)} opens on <Time at={opensAt} />.
          </>
        ) : (
          `${monthName(month)} is under way: people score from the moment they are added.`
        )}{" "}
        You can also <Link href="/admin/settings#look">add a logo and a colour</Link>, or go to the{" "}
        <Link href="/admin">overview</Link>.
      </p>
    </Guide>
  );
}

import type { ReactNode } from "react";
import { siteSettings } from "@/app/_server/request";
import { requireAccount } from "@/app/_server/session";
import { LeagueFields } from "@/app/admin/settings/setting-fields";
import { Form, Submit } from "@/components/forms/form";
import { Card } from "@/components/ui/layout";
import { Link } from "@/components/ui/link";
import { continueGuide } from "./actions";
import { Guide } from "./guide";

export const metadata = { title: "Name your league" };

export default async function LeagueStep(): Promise<ReactNode> {
  await requireAccount();
  return (
    <Guide
      step="league"
      title="Name your league"
      intro="You can change any of this later, under Settings."
    >
      <Card>
        <Form action={continueGuide} hidden={{ next: "hardware" }} edits>
          <LeagueFields settings={await siteSettings()} />
          <Submit>Continue</Submit>
        </Form>
      </Card>
      <p className="text-sm">
        Here for an event, and not for a monthly league?{" "}
        <Link href="/admin/events/new">Start an event</Link> with a team number and two dates.
      </p>
    </Guide>
  );
}

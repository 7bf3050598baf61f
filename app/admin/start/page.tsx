import type { ReactNode } from "react";
import { siteSettings } from "@/app/_server/request";
import { requireAccount } from "@/app/_server/session";
import { LeagueFields } from "@/app/admin/settings/setting-fields";
import { Form, Submit } from "@/components/forms/form";
import { Card } from "@/components/ui/layout";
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
    </Guide>
  );
}

import type { ReactNode } from "react";
import { Form, Submit } from "@/components/forms/form";
import { Card } from "@/components/ui/layout";
import { Link } from "@/components/ui/link";
import { getApp } from "@/lib/platform/app";
import { loadLoss } from "@/lib/site/backup/loss";
import type { SiteContents } from "@/lib/site/contents";
import { GUIDE_STEPS, stepToResume } from "@/lib/site/settings/guide";
import { dismissGuide } from "./actions";
import { STEPS } from "./steps";

/** For the overview: the way back into the guided start, until the league has people. */
export async function NextSteps({ contents }: { contents: SiteContents }): Promise<ReactNode> {
  const { db } = getApp();
  const [step, loss] = await Promise.all([stepToResume(db, contents), loadLoss(db)]);
  if (loss) return null;
  if (step)
    return (
      <Card
        title="Set up your league"
        hint={`You are at step ${GUIDE_STEPS.indexOf(step) + 1} of ${GUIDE_STEPS.length}: ${STEPS[step].label.toLowerCase()}.`}
      >
        <Form action={dismissGuide} inline>
          <Link href={STEPS[step].href} className="button button-primary">
            Continue setting up
          </Link>
          <Link href="/admin/events/new" className="button">
            Start an event instead
          </Link>
          <Submit tone="plain">Skip the rest</Submit>
        </Form>
      </Card>
    );
  if (contents.participants > 0) return null;
  return (
    <Card title="Nobody is competing yet">
      <div className="flex flex-wrap gap-2">
        <Link href="/admin/roster" className="button button-primary">
          Import a roster
        </Link>
        <Link href={STEPS.share.href} className="button">
          Get the link to share
        </Link>
        <Link href="/admin/participants/new" className="button">
          Add someone by hand
        </Link>
      </div>
    </Card>
  );
}

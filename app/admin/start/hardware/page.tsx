import type { ReactNode } from "react";
import { requireAccount } from "@/app/_server/session";
import { runJob } from "@/app/admin/operations/actions";
import { JobStatus } from "@/components/admin/job-status";
import { Form, Submit } from "@/components/forms/form";
import { Card } from "@/components/ui/layout";
import { Link } from "@/components/ui/link";
import { count } from "@/lib/core/format";
import { getApp } from "@/lib/platform/app";
import { countContents } from "@/lib/site/contents";
import { latestRun } from "@/lib/site/scheduler/overview";
import { Continue, Guide } from "../guide";
import { STEPS } from "../steps";

export const metadata = { title: "Get the list of graphics cards" };

export default async function HardwareStep(): Promise<ReactNode> {
  await requireAccount();
  const app = getApp();
  const [{ hardware }, run] = await Promise.all([countContents(app.db), latestRun(app, "lars")]);
  const isRunning = run !== undefined && !run.finishedAt;
  const hasFailed = run?.status === "failed";
  return (
    <Guide
      step="hardware"
      title="Get the list of graphics cards"
      intro="A slower card gets a higher multiplier, so that anyone can win. The multipliers come from LARS, a community site that measures what each card earns."
    >
      <Card>
        <JobStatus run={run} />
        {isRunning && (
          <noscript className="block text-sm">
            <Link href={STEPS.hardware.href}>See whether it has finished</Link>
          </noscript>
        )}
        {hardware > 0 && (
          <p className="text-sm">
            The league knows {count(hardware, "model")}. A processor, or a card that is missing, can
            be added under Hardware at any time.
          </p>
        )}
        {hasFailed && hardware === 0 && (
          <p className="text-sm">
            Try again in a few minutes, or <Link href="/admin/hardware/new">add cards by hand</Link>
            . You can also carry on, and come back before people join.
          </p>
        )}
        <div className="flex flex-wrap gap-2">
          {!isRunning && run?.status !== "done" && (
            <Form action={runJob} inline>
              <Submit intent="lars" tone={hardware > 0 ? "plain" : "primary"}>
                {hasFailed ? "Try LARS again" : "Import from LARS"}
              </Submit>
            </Form>
          )}
          <Continue to="key" isReady={hardware > 0} />
        </div>
        {hardware === 0 && !run && (
          <p className="text-xs text-muted">
            Bringing a league from a backup, or from folding-stats? Do that first: it needs a site
            without hardware.
          </p>
        )}
      </Card>
    </Guide>
  );
}

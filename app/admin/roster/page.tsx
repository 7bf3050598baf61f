import type { ReactNode } from "react";
import { requireAccount } from "@/app/_server/session";
import { JobStatus } from "@/components/admin/job-status";
import { RosterSteps } from "@/components/admin/roster-preview";
import { Form } from "@/components/forms/form";
import { Notice } from "@/components/ui/feedback";
import { Card, PageHeader } from "@/components/ui/layout";
import { Link } from "@/components/ui/link";
import { listHardware } from "@/lib/league/hardware/queries";
import { getApp } from "@/lib/platform/app";
import { latestRun } from "@/lib/site/scheduler/overview";
import { JobCard } from "../job-card";
import { importRoster } from "./actions";

export const metadata = { title: "Import a roster" };

const TEMPLATE_PATH = "/export/roster-template.csv";

export default async function RosterPage(): Promise<ReactNode> {
  await requireAccount();
  const app = getApp();
  const [run, hardware] = await Promise.all([latestRun(app, "roster"), listHardware(app.db)]);
  return (
    <>
      <PageHeader title="Import a roster">
        Bring your spreadsheet or your sign-up form’s answers as they are, or start from the{" "}
        <a className="link" href={TEMPLATE_PATH}>
          template
        </a>
        . Each person needs a team, a Folding name, a passkey and their hardware. New teams are
        created, and nothing changes until you have seen the preview.
      </PageHeader>
      {hardware.length === 0 && (
        <>
          <Notice tone="warn">
            First fetch the list of cards, so that a roster can name them.
          </Notice>
          <JobCard kind="lars" />
        </>
      )}
      <JobStatus run={run} />
      {run?.status === "done" && (
        <p className="text-sm">
          See <Link href="/admin/participants">the participants</Link> or{" "}
          <Link href="/">the standings</Link>.
        </p>
      )}
      <Card>
        <Form action={importRoster}>
          <RosterSteps lastImportFailed={run?.status === "failed"} />
        </Form>
      </Card>
    </>
  );
}

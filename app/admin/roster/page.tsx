import type { ReactNode } from "react";
import { requireAccount } from "@/app/_server/session";
import { JobStatus } from "@/components/admin/job-status";
import { RosterFile, RosterPreviewStep } from "@/components/admin/roster-preview";
import { TextArea } from "@/components/forms/fields";
import { Form } from "@/components/forms/form";
import { Card, PageHeader } from "@/components/ui/layout";
import { getApp } from "@/lib/platform/app";
import { latestRun } from "@/lib/site/scheduler/overview";
import { importRoster } from "./actions";

export const metadata = { title: "Import a roster" };

const TEMPLATE_PATH = "/export/roster-template.csv";

export default async function RosterPage(): Promise<ReactNode> {
  await requireAccount();
  return (
    <>
      <PageHeader title="Import a roster">
        It needs the columns Team, Folding name, Passkey, Category and Hardware; the{" "}
        <a className="link" href={TEMPLATE_PATH}>
          template
        </a>{" "}
        has the optional ones too. Missing teams are created. Every passkey is checked with
        Folding@home, and then everyone is added or nobody is. At most 5 MB and 10,000 rows.
      </PageHeader>
      <JobStatus run={await latestRun(getApp(), "roster")} />
      <Card>
        <Form action={importRoster}>
          <RosterFile />
          <TextArea
            name="pasted"
            label="Or paste the cells"
            rows={6}
            hint="With the header row. A chosen file comes first."
          />
          <RosterPreviewStep />
        </Form>
      </Card>
    </>
  );
}

import type { ReactNode } from "react";
import { JobStatus } from "@/components/admin/job-status";
import { Form, Submit } from "@/components/forms/form";
import { Card } from "@/components/ui/layout";
import { getApp } from "@/lib/platform/app";
import { latestRun } from "@/lib/site/scheduler/overview";
import { runJob } from "./operations/actions";

const CARDS = {
  poll: {
    title: "Folding@home",
    button: "Poll now",
    hint: "Everyone is read every hour, at minute 55.",
  },
  lars: {
    title: "LARS",
    button: "Import from LARS",
    hint: "GPUs and their multipliers. Points already earned keep their value.",
  },
};

export async function JobCard({ kind }: { kind: keyof typeof CARDS }): Promise<ReactNode> {
  const { title, button, hint } = CARDS[kind];
  return (
    <Card title={title} hint={hint}>
      <Form action={runJob} inline>
        <Submit intent={kind}>{button}</Submit>
      </Form>
      <JobStatus run={await latestRun(getApp(), kind)} />
    </Card>
  );
}

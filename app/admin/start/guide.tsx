import clsx from "clsx";
import type { ReactNode } from "react";
import { Form, Submit } from "@/components/forms/form";
import { Notice } from "@/components/ui/feedback";
import { Narrow, PageHeader } from "@/components/ui/layout";
import { Link } from "@/components/ui/link";
import { getApp } from "@/lib/platform/app";
import { loadLoss } from "@/lib/site/backup/loss";
import { GUIDE_STEPS, type GuideStep } from "@/lib/site/settings/guide";
import { continueGuide } from "./actions";
import { STEPS } from "./steps";

function Progress({ current }: { current: number }): ReactNode {
  return (
    // The admin's own menu stands back while this one shows.
    <nav aria-label="Steps" data-guide>
      <ol className="grid grid-cols-4 gap-2 text-xs font-medium">
        {GUIDE_STEPS.map((step, index) => (
          <li key={step}>
            <Link
              href={STEPS[step].href}
              aria-current={index === current ? "step" : undefined}
              className={clsx(
                "block border-t-4 py-1.5 hover:underline",
                index <= current ? "border-accent" : "border-line",
                index === current ? "font-bold text-accent" : "text-muted",
              )}
            >
              {STEPS[step].label}
            </Link>
          </li>
        ))}
      </ol>
    </nav>
  );
}

interface GuideProps {
  step: GuideStep;
  title: string;
  intro: string;
  children: ReactNode;
}

/** The frame of each step of the guided start. */
export async function Guide({ step, title, intro, children }: GuideProps): Promise<ReactNode> {
  const index = GUIDE_STEPS.indexOf(step);
  // Hardware or teams would stand in the way of the restore.
  if (await loadLoss(getApp().db))
    return (
      <Narrow>
        <PageHeader title="This site had a league before" />
        <Notice tone="bad">
          Its database was lost, and it started again empty.{" "}
          <Link href="/admin/backup">Restore the league, or start afresh</Link>.
        </Notice>
      </Narrow>
    );
  return (
    <Narrow>
      <Progress current={index} />
      <PageHeader eyebrow={`Step ${index + 1} of ${GUIDE_STEPS.length}`} title={title}>
        {intro}
      </PageHeader>
      {children}
      {step !== "share" && (
        <p className="text-sm text-muted">
          You can <Link href="/admin">finish later</Link>: the overview remembers where you were.
        </p>
      )}
    </Narrow>
  );
}

/** The way on. It leads only once the step's work is done. */
export function Continue({ to, isReady }: { to: GuideStep; isReady: boolean }): ReactNode {
  return (
    <Form action={continueGuide} hidden={{ next: to }} inline>
      <Submit tone={isReady ? "primary" : "plain"}>Continue</Submit>
    </Form>
  );
}

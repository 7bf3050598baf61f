import type { ReactNode } from "react";
import { findOr404 } from "@/app/_server/lookup";
import { queryOf, siteSettings, type PageProps } from "@/app/_server/request";
import { requireAccount } from "@/app/_server/session";
import { Notice } from "@/components/ui/feedback";
import { Card, Narrow, PageHeader } from "@/components/ui/layout";
import { Switcher, withQuery } from "@/components/ui/switcher";
import { findEvent, isSecret } from "@/lib/events/event";
import { valuesForCopy } from "@/lib/events/planning/plan";
import { getApp } from "@/lib/platform/app";
import { TRAITS } from "@/lib/sources/lists/traits";
import { LIST_KINDS } from "@/lib/sources/lists/types";
import { patientFor } from "@/lib/sources/patience";
import { EventForm } from "../event-form";

export const metadata = { title: "New event" };

/** The page is of use without the list. */
const LIST_PATIENCE_MS = 4000;

export default async function NewEventPage(props: PageProps): Promise<ReactNode> {
  await requireAccount();
  const { lists, clock } = getApp();
  const query = await queryOf(props);
  const model = query.copy ? await findOr404(query.copy, findEvent) : undefined;
  const kind = model?.source.kind ?? LIST_KINDS.find((known) => known === query.kind) ?? "folding";
  const projects = await lists[kind].listProjects?.(patientFor(LIST_PATIENCE_MS, true));
  const values = model
    ? valuesForCopy(model, clock())
    : {
        team: TRAITS[kind].hasProjects ? null : (await siteSettings()).teamNumber,
        seriesId: query.series ?? null,
      };
  return (
    <Narrow>
      <PageHeader title={model ? "Copy an event" : "New event"}>
        {model
          ? "All is as it was, but for the dates and the entrants."
          : "A name, a team and two dates are enough. You can change the rest until it closes."}
      </PageHeader>
      {!model && (
        <Switcher
          label="Source"
          choices={LIST_KINDS.map((other) => ({
            label: TRAITS[other].service,
            href: withQuery("/admin/events/new", { kind: other, series: query.series }),
            current: other === kind,
          }))}
        />
      )}
      {projects?.ok === false && (
        <Notice tone="warn">
          {projects.failure.message} So there is no list of projects to choose from: type your
          project’s address.
        </Notice>
      )}
      {model?.secretUntil && (
        <Notice tone="warn">
          {isSecret(model, clock())
            ? "The copy keeps the project secret for as long as the original does."
            : "The copy names its project at once."}{" "}
          To change that, set a time under “Late credit and a secret project”.
        </Notice>
      )}
      <Card>
        <EventForm
          key={kind}
          kind={kind}
          values={values}
          projects={projects?.ok ? projects.value : undefined}
        />
      </Card>
    </Narrow>
  );
}

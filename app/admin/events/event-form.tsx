import type { ReactNode } from "react";
import { MARKDOWN_HINT } from "@/components/face/markdown";
import { FieldRow, SelectField, TextArea, TextField } from "@/components/forms/fields";
import { Form, Submit } from "@/components/forms/form";
import { ZoneField } from "@/components/forms/zone-field";
import { capitalised } from "@/lib/core/format";
import type { SiteEvent } from "@/lib/events/event";
import type { FormValues } from "@/lib/events/planning/plan";
import { listSeries } from "@/lib/events/series/edit";
import { getApp } from "@/lib/platform/app";
import { TRAITS, type Traits } from "@/lib/sources/lists/traits";
import type { ListKind, Project } from "@/lib/sources/lists/types";
import { saveEvent } from "./actions";

const ENTRIES = [
  { value: "everyone", label: "Everyone in the team" },
  { value: "sign-up", label: "Those who sign up" },
  { value: "teams", label: "Whole teams, against each other" },
];
const GROUPINGS = [
  { value: "dealt", label: "Dealt out, to balance recent output" },
  { value: "chosen", label: "Chosen at sign-up" },
];

interface Props {
  kind: ListKind;
  values: Partial<FormValues>;
  /** To edit this one. */
  event?: SiteEvent;
  projects?: Project[];
}

type Parts = Pick<Props, "values"> & { traits: Traits };

function Part({
  title,
  open,
  children,
}: {
  title: string;
  open: unknown;
  children: ReactNode;
}): ReactNode {
  return (
    <details
      open={Boolean(open)}
      className="rounded-xl border border-line px-3 py-2 has-aria-invalid:details-content:[content-visibility:visible]"
    >
      <summary className="py-1 text-sm font-semibold text-accent">{title}</summary>
      <div className="space-y-4 py-2">{children}</div>
    </details>
  );
}

function SourceFields({
  values,
  traits,
  projects = [],
}: Parts & Pick<Props, "projects">): ReactNode {
  const several = "For whole teams, give several, with commas between them.";
  if (!traits.hasProjects)
    return (
      <TextField
        name="team"
        label="Team number"
        initial={values.team}
        hint={`Or the address of its page. ${several}`}
      />
    );
  return (
    <>
      {projects.length > 0 && (
        <SelectField
          name="project"
          label="Project"
          options={[
            { value: "", label: "Choose…" },
            ...projects.map(({ name, url }) => ({ value: url, label: name })),
          ]}
        />
      )}
      <TextField
        name="url"
        label={projects.length > 0 ? "Or its address" : "Project address"}
        initial={values.url}
        inputMode="url"
        placeholder="https://example.org/project/"
      />
      <TextField
        name="team"
        label="Team"
        initial={values.team}
        hint="Its name or its ID at that project. For whole teams, give their IDs, with commas between them."
      />
    </>
  );
}

function Options({ values, traits }: Parts): ReactNode {
  const { groups, grouping, minDays, minPoints, minUnits, tiers, goal, lateHours, secretUntil } =
    values;
  const points = capitalised(traits.points);
  return (
    <>
      <Part title="Groups" open={groups}>
        <TextArea
          name="groups"
          label="Names of the groups"
          initial={groups}
          hint="One on each line, such as time zones or forum sections."
        />
        <SelectField
          name="grouping"
          label="How people get theirs"
          options={GROUPINGS}
          initial={grouping ?? "dealt"}
          hint="Without a sign-up, they are always dealt out."
        />
      </Part>
      <Part title="Minimums to qualify" open={minDays || minPoints || minUnits}>
        <FieldRow>
          <TextField name="minDays" label="Active days" initial={minDays} inputMode="numeric" />
          <TextField name="minPoints" label={points} initial={minPoints} />
          {traits.hasUnits && (
            <TextField name="minUnits" label="WUs" initial={minUnits} inputMode="numeric" />
          )}
        </FieldRow>
      </Part>
      <Part title="Tiers and a common goal" open={tiers || goal}>
        <TextArea
          name="tiers"
          label="Tiers"
          initial={tiers}
          hint="One on each line, as in Silver: 5,000,000. Each tier has a prize draw of its own."
        />
        <TextField
          name="goal"
          label="Goal"
          initial={goal}
          hint={`${points} for everyone together, as in 2 billion.`}
        />
      </Part>
      {traits.hasProjects && (
        <Part title="Late credit and a secret project" open={lateHours || secretUntil}>
          <TextField
            name="lateHours"
            label="Hours after the end in which credit still counts"
            initial={lateHours}
            inputMode="numeric"
            hint="Credit is granted when a result is validated, which can take days. Whatever is granted in these hours counts."
          />
          <TextField
            name="secretUntil"
            label="Keep the project secret until"
            type="datetime-local"
            initial={secretUntil}
            hint="On pages, in the API and in feeds. Mind that the name and description do not give it away."
          />
        </Part>
      )}
    </>
  );
}

export async function EventForm({ kind, values, event, projects }: Props): Promise<ReactNode> {
  const traits = TRAITS[kind];
  const series = await listSeries(getApp().db);
  const isOpen = !event?.closedAt;
  const entries = ENTRIES.filter(
    ({ value }) => !event || (value === "teams") === (event.entry === "teams"),
  );
  return (
    <Form action={saveEvent} hidden={event ? { id: event.id } : { kind }} edits={Boolean(event)}>
      <TextField name="name" label="Name" initial={values.name} />
      {isOpen && (
        <>
          <SourceFields {...{ values, traits, projects }} />
          <FieldRow>
            <TextField
              name="startsAt"
              label="Start"
              type="datetime-local"
              initial={values.startsAt}
              hint="Past totals cannot be read: if it has passed, scores count from the first reading."
            />
            <TextField name="endsAt" label="End" type="datetime-local" initial={values.endsAt} />
          </FieldRow>
          <FieldRow>
            <ZoneField
              zones={Intl.supportedValuesOf("timeZone")}
              initial={values.zone?.toString()}
            />
            <SelectField
              name="entry"
              label="Who competes"
              options={entries}
              initial={values.entry ?? "everyone"}
            />
          </FieldRow>
        </>
      )}
      <TextArea
        name="description"
        label="Description"
        rows={4}
        initial={values.description}
        hint={`Optional. ${MARKDOWN_HINT}`}
      />
      {isOpen && <Options {...{ values, traits }} />}
      {series.length > 0 && (
        <SelectField
          name="seriesId"
          label="Series"
          initial={values.seriesId}
          options={[
            { value: "", label: "None" },
            ...series.map(({ id, name }) => ({ value: id, label: name })),
          ]}
        />
      )}
      <Submit>{event ? "Save event" : "Create event"}</Submit>
    </Form>
  );
}

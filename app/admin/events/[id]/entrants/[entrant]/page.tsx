import { randomUUID } from "node:crypto";
import type { ReactNode } from "react";
import { requireAccount } from "@/app/_server/session";
import { eraseName, removeSignUp, ruleOnEntrant, saveEntrant } from "@/app/admin/events/actions";
import { entrantOr404, type EntrantProps } from "@/app/events/lookup";
import { ExplanationCard } from "@/components/events/explanation";
import { groupOptions } from "@/components/events/sign-up-fields";
import { Confirm } from "@/components/forms/confirm";
import { FieldRow, SelectField, TextField } from "@/components/forms/fields";
import { Form, Submit } from "@/components/forms/form";
import { Card, Columns, PageHeader } from "@/components/ui/layout";
import { Link } from "@/components/ui/link";
import { Time } from "@/components/ui/time";
import { capitalised, count } from "@/lib/core/format";
import { explainScore } from "@/lib/events/entrants/explain";
import type { Entered } from "@/lib/events/entrants/find";
import { entrantPath, eventPath } from "@/lib/events/paths";
import { shownName } from "@/lib/events/shown-name";
import { amountIn } from "@/lib/events/words";
import { getApp } from "@/lib/platform/app";
import { EntrantRigCards } from "./rig-cards";

export const metadata = { title: "Entrant" };

function Rulings({
  event: { traits, closedAt },
  entrant: { id, isDisqualified },
}: Entered): ReactNode {
  const revises = closedAt ? " It makes a new revision of the result." : "";
  const verb = isDisqualified ? "Reinstate" : "Disqualify";
  return (
    <>
      <Card
        title="Correct the score"
        hint={`Type what to add, or with a minus what to take off.${revises}`}
      >
        <Form
          action={ruleOnEntrant}
          hidden={{ id, kind: "correction", requestKey: randomUUID() }}
          clears
        >
          <FieldRow>
            <TextField name="points" label={capitalised(traits.points)} />
            {traits.hasUnits && <TextField name="units" label="WUs" />}
            <TextField name="activeDays" label="Active days" />
          </FieldRow>
          <TextField name="reason" label="Public reason" />
          <Submit>Correct</Submit>
        </Form>
      </Card>
      <Card
        title={verb}
        hint={`${isDisqualified ? "They return with all that they have earned." : "They leave the standings, their group and the goal. You can undo it."}${revises}`}
      >
        <Form
          action={ruleOnEntrant}
          hidden={{
            id,
            kind: isDisqualified ? "reinstatement" : "disqualification",
            requestKey: randomUUID(),
          }}
          clears
        >
          <TextField name="reason" label="Public reason" />
          <Submit tone={isDisqualified ? "primary" : "danger"}>{verb}</Submit>
        </Form>
      </Card>
    </>
  );
}

export default async function AdminEntrantPage(props: EntrantProps): Promise<ReactNode> {
  await requireAccount();
  const entered = await entrantOr404(props);
  const { event, entrant } = entered;
  const { id, name, contact, group, signedUpAt, points, activeDays } = entrant;
  return (
    <>
      <PageHeader
        eyebrow={
          <Link href={`/admin${eventPath(event)}`} className="hover:underline">
            {event.name}
          </Link>
        }
        title={shownName(name)}
        actions={
          <Link href={entrantPath(entrant)} className="button">
            Public page
          </Link>
        }
      >
        {amountIn(event, points)} and {count(activeDays, "active day")}.{" "}
        {signedUpAt && (
          <>
            Entered on <Time at={signedUpAt} />.
          </>
        )}
      </PageHeader>
      <Columns>
        <div className="space-y-4">
          <Card title="Details">
            <Form action={saveEntrant} hidden={{ id }} edits>
              <TextField
                name="contact"
                label="Contact"
                initial={contact}
                hint="Private. Nobody has proved that this name is theirs."
              />
              {event.groups.length > 0 && (
                <SelectField
                  name="group"
                  label="Group"
                  options={groupOptions(event, "Deal one")}
                  initial={event.groups[group ?? -1] ?? null}
                />
              )}
              <Submit>Save</Submit>
            </Form>
            {event.entry === "sign-up" && (
              <Confirm
                action={removeSignUp}
                hidden={{ id }}
                label="Remove the sign-up…"
                confirm="Remove sign-up"
              >
                For a mistake or spam. No reason is shown, and the name can be signed up again.
              </Confirm>
            )}
            {event.traits.hasIds && event.entry !== "teams" && (
              <Confirm
                action={eraseName}
                hidden={{ id }}
                label="Erase the name…"
                confirm="Erase name"
              >
                For an account that has been deleted. Its scores stay, in every event on this
                project, without a name. Its contact and rigs are deleted.
              </Confirm>
            )}
          </Card>
          <ExplanationCard
            entered={entered}
            explanation={await explainScore(getApp().db, entered)}
          />
        </div>
        <div className="space-y-4">
          <Rulings {...entered} />
          <EntrantRigCards {...entered} />
        </div>
      </Columns>
    </>
  );
}

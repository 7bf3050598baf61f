import { randomUUID } from "node:crypto";
import type { ReactNode } from "react";
import { AdjustmentSteps } from "@/components/admin/adjustment-preview";
import { FieldRow, SelectField, TextField } from "@/components/forms/fields";
import { Form } from "@/components/forms/form";
import { Card } from "@/components/ui/layout";
import { formatDay } from "@/lib/core/format-time";
import { getApp } from "@/lib/platform/app";
import { monthName, monthOf, monthRange } from "@/lib/scoring/calendar";
import { listStays, type Person } from "@/lib/standings/history/participant";
import { adjust } from "../actions";

const MODES = [
  { value: "add", label: "Add" },
  { value: "subtract", label: "Subtract" },
  { value: "set", label: "Set to" },
];

export async function AdjustScore({ person }: { person: Person }): Promise<ReactNode> {
  const stays = (await listStays(getApp().db, person.id)).map(
    ({ id, teamName, joinedAt, leftAt }) => ({
      value: id,
      label: `${teamName}, ${leftAt ? `${formatDay(joinedAt)} to ${formatDay(leftAt)}` : `since ${formatDay(joinedAt)}`}`,
    }),
  );
  const months = monthRange(
    monthOf(person.joinedAt),
    monthOf(person.deletedAt ?? getApp().clock()),
  ).toReversed();
  return (
    <Card
      title="Adjust the score"
      hint="Correcting a closed month makes a new revision of its result."
    >
      <Form action={adjust} hidden={{ participantId: person.id, requestKey: randomUUID() }} clears>
        <FieldRow>
          <SelectField
            name="month"
            label="Month"
            options={months.map((month) => ({ value: month, label: monthName(month) }))}
            initial={months[0]}
          />
          <SelectField name="mode" label="How" options={MODES} initial="add" />
        </FieldRow>
        {stays.length > 1 && (
          <SelectField
            name="membershipId"
            label="Score for"
            options={[{ value: "", label: "Their team in that month" }, ...stays]}
            hint="If they moved in that month, each team has a score of its own."
          />
        )}
        <FieldRow>
          <TextField name="points" label="Raw points" />
          <TextField
            name="multiplied"
            label="Multiplied points"
            hint="Give one, and the other follows."
          />
          <TextField name="units" label="WUs" inputMode="numeric" />
        </FieldRow>
        <TextField name="reason" label="Reason" hint="Public, with your user name." />
        <AdjustmentSteps />
      </Form>
    </Card>
  );
}

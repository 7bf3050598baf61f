import type { ReactNode } from "react";
import { Confirm } from "@/components/forms/confirm";
import { Form, Submit } from "@/components/forms/form";
import { Picker } from "@/components/forms/picker";
import { Card, Disclosure } from "@/components/ui/layout";
import { formatNumber } from "@/lib/core/format";
import { listCategories } from "@/lib/league/categories/queries";
import { listRoster, type RosterEntry } from "@/lib/league/participants/roster";
import { getApp } from "@/lib/platform/app";
import { explainScore } from "@/lib/standings/history/explain";
import { loadStatus } from "@/lib/standings/status";
import { move, replace, retire, swap } from "../actions";
import { EntryFields, SlotFields } from "../participant-form";

export async function Transfers({ entry }: { entry: RosterEntry }): Promise<ReactNode> {
  const app = getApp();
  const [roster, categories, [stay]] = await Promise.all([
    listRoster(app.db),
    listCategories(app.db),
    explainScore(app.db, entry.id, (await loadStatus(app)).window),
  ]);
  const others = roster
    .filter(({ id }) => id !== entry.id)
    .map(({ id, displayName, team, categoryKey }) => ({
      value: id,
      label: `${displayName} (${team.name}, ${categories.find(({ key }) => key === categoryKey)?.name})`,
    }));
  const kept = `This month’s ${formatNumber(stay?.total.multiplied ?? 0)} points, and any earned since the last poll, stay with ${entry.team.name}.`;
  const hidden = { id: entry.id };
  const effect = (text: string): ReactNode => (
    <p className="text-sm text-muted">{`${kept} ${text}`}</p>
  );
  return (
    <Card title="Change of team">
      <Disclosure summary="Move to another team…">
        <Form action={move} hidden={hidden}>
          {effect(`${entry.displayName} starts at zero in the new team, and not as its captain.`)}
          <SlotFields categoryKey={entry.categoryKey} />
          <Submit>Move</Submit>
        </Form>
      </Disclosure>
      <Disclosure summary="Swap with someone…">
        <Form action={swap} hidden={hidden}>
          {effect(
            "The same goes for the other. Each takes the other’s slot and starts at zero. Within one team, both keep their scores.",
          )}
          <Picker name="otherId" label="Swap with" options={others} />
          <Submit>Swap</Submit>
        </Form>
      </Disclosure>
      <Disclosure summary="Replace with a newcomer…">
        <Form action={replace} hidden={hidden}>
          {effect("The newcomer takes the slot and starts at zero.")}
          <EntryFields />
          <Submit>Replace</Submit>
        </Form>
      </Disclosure>
      <Confirm action={retire} hidden={hidden} label="Retire (delete)…" confirm="Retire">
        {kept} Their history stays too. The passkey, requests and rigs are erased. With the passkey,
        you can undo this until the month ends.
      </Confirm>
    </Card>
  );
}

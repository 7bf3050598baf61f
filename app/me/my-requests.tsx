import type { ReactNode } from "react";
import { SelectField, TextField } from "@/components/forms/fields";
import { Form, Submit } from "@/components/forms/form";
import { hardwareOptions } from "@/components/forms/options";
import { CredentialFields } from "@/components/forms/person-fields";
import { Picker } from "@/components/forms/picker";
import { RequestDetails, RequestStateTag } from "@/components/requests/request-details";
import { Card } from "@/components/ui/layout";
import { Time } from "@/components/ui/time";
import { listCategories } from "@/lib/league/categories/queries";
import { listHardware } from "@/lib/league/hardware/queries";
import type { RosterEntry } from "@/lib/league/participants/roster";
import { listRequestsOf } from "@/lib/league/requests/store";
import { getApp } from "@/lib/platform/app";
import { fits } from "@/lib/scoring/hardware-kinds";
import { askForChange, withdraw } from "./actions";

const WHEN = [
  { value: "now", label: "As soon as it is approved" },
  { value: "next", label: "From next month" },
];

export async function MyRequests({ me }: { me: RosterEntry }): Promise<ReactNode> {
  const { db } = getApp();
  const [hardware, categories, requests] = await Promise.all([
    listHardware(db),
    listCategories(db),
    listRequestsOf(db, me.id),
  ]);
  const category = categories.find(({ key }) => key === me.categoryKey);
  const fitting = hardware.filter(
    (item) => item.id === me.hardware.id || (category && fits(item, category)),
  );
  return (
    <>
      <Card title="Ask for a change" hint="Points that you have already earned keep their value.">
        <Form action={askForChange} key={requests[0]?.id}>
          <Picker
            name="hardwareId"
            label="Hardware"
            options={hardwareOptions(fitting)}
            initial={me.hardware.id}
            hint={`Only what fits ${category?.name} is listed.`}
          />
          <CredentialFields current={me} />
          <TextField
            name="liveStatsLink"
            label="Live stats link"
            type="url"
            initial={me.liveStatsLink}
            hint="Optional."
          />
          <SelectField name="when" label="When" options={WHEN} initial="now" />
          <Submit>Send request</Submit>
        </Form>
      </Card>
      {requests.map((request) => (
        <Card
          key={request.id}
          title={`Request ${request.id}`}
          hint={<Time at={request.createdAt} />}
          actions={<RequestStateTag state={request.state} />}
        >
          <RequestDetails request={request} />
          {(request.state === "open" || request.state === "deferred") && (
            <Form action={withdraw} hidden={{ id: request.id }} inline>
              <Submit tone="plain">Withdraw</Submit>
            </Form>
          )}
        </Card>
      ))}
    </>
  );
}

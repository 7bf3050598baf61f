import type { ReactNode } from "react";
import { SecretField } from "@/components/forms/fields";
import { Form, Submit } from "@/components/forms/form";
import { Tag } from "@/components/ui/feedback";
import { Card, Disclosure } from "@/components/ui/layout";
import { removeMyHook, saveMyHook, testMyHook } from "./actions";

export function MyDiscord({ isSet, isLost }: { isSet: boolean; isLost: boolean }): ReactNode {
  const form = (
    <Form action={saveMyHook} clears>
      <SecretField
        name="webhook"
        label="Webhook URL"
        autoComplete="off"
        hint="In a Discord channel of your own: Edit Channel, Integrations, Webhooks, Copy Webhook URL. It is never shown again."
      />
      <Submit>Save webhook</Submit>
    </Form>
  );
  const remove = (
    <Form action={removeMyHook} inline>
      <Submit tone="plain">Remove webhook</Submit>
    </Form>
  );
  return (
    <Card
      title="Messages on Discord"
      hint="Hear of the organiser’s decisions, of rig warnings, and when your hardware stops earning."
      actions={isSet && <Tag tone="good">On</Tag>}
    >
      {isSet ? (
        <>
          <div className="flex flex-wrap gap-2">
            <Form action={testMyHook} inline>
              <Submit tone="plain">Send a test</Submit>
            </Form>
            {remove}
          </div>
          <Disclosure summary="Use another webhook…">{form}</Disclosure>
        </>
      ) : (
        <>
          {form}
          {isLost && remove}
        </>
      )}
    </Card>
  );
}

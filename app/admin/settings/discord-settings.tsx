import type { ReactNode } from "react";
import { Checkbox, SecretField } from "@/components/forms/fields";
import { Form, Submit } from "@/components/forms/form";
import { Notice } from "@/components/ui/feedback";
import { Card } from "@/components/ui/layout";
import { getApp } from "@/lib/platform/app";
import { describeLostHook, listLostHooks } from "@/lib/review/lost-hooks";
import { NOTICE_KINDS, type NoticeKind } from "@/lib/site/notifications/kinds";
import { newestMessage } from "@/lib/site/notifications/outbox";
import { hookVersion, loadDiscordSettings } from "@/lib/site/notifications/settings";
import { saveDiscord, testDiscord } from "./actions";

const HOOKS = [
  ["public", "Public webhook URL"],
  ["admin", "Admin webhook URL"],
] as const;

export async function DiscordSettings(): Promise<ReactNode> {
  const { db } = getApp();
  const [{ sealedUrls, enabled }, newest, lost] = await Promise.all([
    loadDiscordSettings(db),
    newestMessage(db),
    listLostHooks(db),
  ]);
  const stored = HOOKS.map(([hook]) => hook).filter((hook) => sealedUrls[hook]);
  return (
    <Card
      title="Discord"
      hint="In Discord: channel settings, Integrations, Webhooks, Copy Webhook URL."
    >
      {lost.map((hook) => (
        <Notice key={hook} tone="bad">
          {describeLostHook(hook)}
        </Notice>
      ))}
      {newest?.failure && sealedUrls[newest.hook] && (
        <Notice tone="warn">The last message was not delivered. {newest.failure}</Notice>
      )}
      <Form action={saveDiscord} clears edits>
        {HOOKS.map(([hook, label]) => (
          <div key={hook} className="space-y-2">
            <SecretField
              name={`${hook}Webhook`}
              label={label}
              version={hookVersion(sealedUrls[hook])}
              hint={
                sealedUrls[hook]
                  ? "One is stored, and never shown. Leave blank to keep it."
                  : "None is set."
              }
            />
            {Object.entries(NOTICE_KINDS)
              .filter(([, kind]) => kind.hook === hook)
              .map(([name, kind]) => (
                <Checkbox
                  key={name}
                  name={name}
                  label={kind.label}
                  initial={enabled.includes(name as NoticeKind)}
                />
              ))}
            {sealedUrls[hook] && (
              <Checkbox name={`${hook}Remove`} label={`Remove the ${hook} webhook`} />
            )}
          </div>
        ))}
        <Submit>Save Discord settings</Submit>
      </Form>
      {stored.length > 0 && (
        <Form action={testDiscord} inline>
          {stored.map((hook) => (
            <Submit key={hook} tone="plain" intent={hook}>
              Test the {hook} webhook
            </Submit>
          ))}
        </Form>
      )}
    </Card>
  );
}

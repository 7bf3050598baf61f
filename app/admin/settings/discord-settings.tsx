import type { ReactNode } from "react";
import { Checkbox, SecretField } from "@/components/forms/fields";
import { Form, Submit } from "@/components/forms/form";
import { Notice } from "@/components/ui/feedback";
import { Card } from "@/components/ui/layout";
import { getApp } from "@/lib/platform/app";
import { NOTICE_KINDS, type NoticeKind } from "@/lib/site/notifications/kinds";
import { newestMessage } from "@/lib/site/notifications/outbox";
import { loadDiscordSettings } from "@/lib/site/notifications/settings";
import { saveDiscord } from "./actions";

const HOOKS = [
  ["public", "Public webhook URL"],
  ["admin", "Admin webhook URL"],
] as const;

export async function DiscordSettings(): Promise<ReactNode> {
  const { db } = getApp();
  const [{ sealedUrls, enabled }, newest] = await Promise.all([
    loadDiscordSettings(db),
    newestMessage(db),
  ]);
  return (
    <Card
      title="Discord"
      hint="In Discord: channel settings, Integrations, Webhooks, Copy Webhook URL."
    >
      {newest?.failure && (
        <Notice tone="warn">The last message was not delivered. {newest.failure}</Notice>
      )}
      <Form action={saveDiscord} clears>
        {HOOKS.map(([hook, label]) => (
          <div key={hook} className="space-y-2">
            <SecretField
              name={`${hook}Webhook`}
              label={label}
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
    </Card>
  );
}

import type { ReactNode } from "react";
import { siteSettings } from "@/app/_server/request";
import { MARKDOWN_HINT } from "@/components/face/markdown";
import { Checkbox, FieldRow, TextArea, TextField } from "@/components/forms/fields";
import { Form, Submit } from "@/components/forms/form";
import { Card } from "@/components/ui/layout";
import { Link } from "@/components/ui/link";
import { saveSettings } from "./actions";
import { LeagueFields, settingField } from "./setting-fields";

function Group({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <div className="space-y-4 border-t border-line pt-4">
      <h3 className="font-semibold">{title}</h3>
      {children}
    </div>
  );
}

export async function SiteSettings(): Promise<ReactNode> {
  const settings = await siteSettings();
  return (
    <Card title="Your league">
      <Form action={saveSettings} edits>
        <LeagueFields settings={settings} />
        <Checkbox label="Accept applications" {...settingField(settings, "applicationsOpen")} />
        <Checkbox
          label="Allow any Folding name"
          {...settingField(
            settings,
            "allowAnyFoldingName",
            "Otherwise only letters, digits and . _ -",
          )}
        />
        <Group title="Links and contact">
          <TextField
            label="Site address"
            type="url"
            {...settingField(
              settings,
              "rootUrl",
              "Used in badges, link previews, rig commands and Discord messages.",
            )}
          />
          <TextField label="Forum link" type="url" {...settingField(settings, "forumLink")} />
          <FieldRow>
            <TextField label="Contact name" {...settingField(settings, "contactName")} />
            <TextField
              label="Contact e-mail"
              type="email"
              {...settingField(settings, "contactEmail", "Shown in public.")}
            />
          </FieldRow>
        </Group>
        <Group title="Rules and prizes">
          <p className="text-sm text-muted">
            These lead the <Link href="/rules">rules page</Link>, which already explains the
            scoring. {MARKDOWN_HINT}
          </p>
          <TextArea name="rulesText" label="Rules text" rows={6} initial={settings.rulesText} />
          <TextArea name="prizesText" label="Prizes" rows={4} initial={settings.prizesText} />
        </Group>
        <Group title="Unusually large gains">
          <p className="text-sm text-muted">
            A gain waits in your inbox, instead of counting at once, when it is above both of these.
          </p>
          <FieldRow>
            <TextField
              label="Gain in points"
              inputMode="numeric"
              {...settingField(settings, "holdMinimumPoints")}
            />
            <TextField
              label="Times what the card usually earns"
              inputMode="decimal"
              {...settingField(settings, "holdPpdFactor", "For each day since its last gain.")}
            />
          </FieldRow>
        </Group>
        <Submit>Save settings</Submit>
      </Form>
    </Card>
  );
}

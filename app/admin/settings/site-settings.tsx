import type { ReactNode } from "react";
import { siteSettings } from "@/app/_server/request";
import { Checkbox, FieldRow, TextArea, TextField } from "@/components/forms/fields";
import { Form, Submit } from "@/components/forms/form";
import { Card } from "@/components/ui/layout";
import { ordinal } from "@/lib/core/format";
import { getApp } from "@/lib/platform/app";
import { fixedSettings, type Settings } from "@/lib/platform/settings/schema";
import { saveSettings } from "./actions";

export async function SiteSettings(): Promise<ReactNode> {
  const { config } = getApp();
  const settings = await siteSettings();
  const fixed = fixedSettings(config);
  function field<Name extends keyof Settings>(
    name: Name,
    hint?: string,
  ): { name: Name; initial: Settings[Name]; disabled: boolean; hint?: string } {
    const disabled = name in fixed;
    return {
      name,
      initial: settings[name],
      disabled,
      hint: disabled ? "Fixed in the server’s environment." : hint,
    };
  }
  return (
    <Card
      title="Site and rules"
      hint={`Months open on the ${ordinal(config.COMPETITION_START_DAY)}, as fixed in the server’s environment.`}
    >
      <Form action={saveSettings} edits>
        <TextField label="Title" {...field("title")} />
        <TextField
          label="Site address"
          type="url"
          {...field("rootUrl", "Used in badges, link previews, rig commands and Discord messages.")}
        />
        <TextField label="Forum link" type="url" {...field("forumLink")} />
        <FieldRow>
          <TextField label="Contact name" {...field("contactName")} />
          <TextField
            label="Contact e-mail"
            type="email"
            {...field("contactEmail", "Shown in public.")}
          />
        </FieldRow>
        <TextArea
          name="rulesText"
          label="Rules text"
          rows={6}
          initial={settings.rulesText}
          hint="Plain text, shown above the generated rules."
        />
        <Checkbox label="Accept applications" {...field("applicationsOpen")} />
        <Checkbox
          label="Allow any Folding name"
          {...field("allowAnyFoldingName", "Otherwise only letters, digits and . _ -")}
        />
        <FieldRow>
          <TextField
            label="Never hold a gain up to"
            inputMode="numeric"
            {...field("holdMinimumPoints", "A gain up to this many points is never held.")}
          />
          <TextField
            label="Nor up to this × PPD"
            inputMode="decimal"
            {...field("holdPpdFactor", "Nor one up to this many times the PPD, per day.")}
          />
        </FieldRow>
        <Submit>Save settings</Submit>
      </Form>
    </Card>
  );
}

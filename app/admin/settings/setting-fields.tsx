import type { ReactNode } from "react";
import { SelectField, TextField } from "@/components/forms/fields";
import { ordinal } from "@/lib/core/format";
import { getApp } from "@/lib/platform/app";
import {
  fixedSettings,
  LAST_START_DAY,
  type SettingName,
  type Settings,
} from "@/lib/platform/settings/schema";

const FIXED = "Set where this site is hosted, so it cannot be changed here.";

const START_DAYS = Array.from({ length: LAST_START_DAY }, (_, index) => ({
  value: index + 1,
  label: `The ${ordinal(index + 1)} of each month`,
}));

/** What a control needs to show a setting, fixed or not. */
export function settingField<Name extends SettingName>(
  settings: Settings,
  name: Name,
  hint?: string,
): { name: Name; initial: Settings[Name]; disabled: boolean; hint?: string } {
  const disabled = name in fixedSettings(getApp().config);
  return { name, initial: settings[name], disabled, hint: disabled ? FIXED : hint };
}

/** What every league has to choose: in the guided start, and later under Settings. */
export function LeagueFields({ settings }: { settings: Settings }): ReactNode {
  const { disabled, ...startDay } = settingField(
    settings,
    "startDay",
    "Points count from 00:00 UTC on this day to the month’s end. The days before it are a break for changing teams. A month that has opened keeps its day.",
  );
  return (
    <>
      <TextField label="League name" {...settingField(settings, "title")} />
      <TextField
        label="Folding@home team number"
        inputMode="numeric"
        {...settingField(
          settings,
          "teamNumber",
          "Newcomers are told to fold for it. It is on your team’s page at stats.foldingathome.org. Leave it blank if you have none.",
        )}
      />
      {disabled ? (
        <TextField
          label="Start day"
          {...startDay}
          initial={START_DAYS[settings.startDay - 1]?.label}
          disabled
        />
      ) : (
        <SelectField label="Start day" options={START_DAYS} {...startDay} />
      )}
    </>
  );
}

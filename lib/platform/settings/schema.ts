import { z } from "zod";
import type { Config } from "@/lib/core/config";
import {
  checkbox,
  decimalNumber,
  optional,
  optionalLink,
  optionalParagraphs,
  requiredText,
  wholeNumber,
} from "@/lib/core/fields";

export const settingsSchema = z.object({
  title: requiredText("Title", 200),
  forumLink: optionalLink("Forum link"),
  rootUrl: optionalLink("Site address").transform((url) => url?.replace(/\/+$/, "") ?? null),
  contactName: optional(requiredText("Contact name", 200)),
  contactEmail: optional(
    requiredText("Contact e-mail", 200).pipe(z.email("Contact e-mail must be an e-mail address.")),
  ),
  rulesText: optionalParagraphs("Rules text", 10_000),
  teamNumber: optional(wholeNumber("Team number", 0, 2 ** 31 - 1)),
  applicationsOpen: checkbox,
  allowAnyFoldingName: checkbox,
  holdMinimumPoints: wholeNumber("The limit in points", 0, 1e14),
  holdPpdFactor: decimalNumber("The limit in times the PPD", 0, 1000),
});

export type Settings = z.output<typeof settingsSchema>;

export const DEFAULT_SETTINGS: Settings = {
  title: "Folding League",
  forumLink: null,
  rootUrl: null,
  contactName: null,
  contactEmail: null,
  rulesText: null,
  teamNumber: null,
  applicationsOpen: true,
  allowAnyFoldingName: false,
  holdMinimumPoints: 1_000_000,
  holdPpdFactor: 5,
};

/** The environment variable that, when set, fixes each setting. */
export const SETTING_VARIABLES: Partial<Record<keyof Settings, keyof Config>> = {
  title: "TITLE",
  forumLink: "FORUM_LINK",
  rootUrl: "ROOT_URL",
  contactName: "CONTACT_NAME",
  contactEmail: "ADMIN_EMAIL_ADDRESS",
  allowAnyFoldingName: "ALLOW_ANY_FOLDING_NAME",
  holdMinimumPoints: "HOLD_MINIMUM_POINTS",
  holdPpdFactor: "HOLD_PPD_FACTOR",
};

export function fixedSettings(config: Config): Partial<Settings> {
  const fixed = Object.entries(SETTING_VARIABLES).map(([key, variable]) => [key, config[variable]]);
  return Object.fromEntries(fixed.filter(([, value]) => value !== undefined));
}

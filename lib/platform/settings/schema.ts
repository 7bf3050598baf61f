import { z } from "zod";
import { HEX_COLOUR } from "@/lib/core/accent";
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

/** February has no later one. */
export const LAST_START_DAY = 28;

/** People copy the number from their team's page, and often its whole address. */
export function numberInTeamLink(value: unknown): unknown {
  if (typeof value !== "string") return value;
  const written =
    /(?:\/team\/|[?&](?:t|team|teamnum|teamid)=|^(?:team ?)?#?)(\d+)(?:\/?$|\/?[?&#])/i;
  return written.exec(value.trim())?.[1] ?? value;
}

/** The address is often copied from the page at hand, or from the link to share. */
function withoutPage(url: string | null): string | null {
  return url?.replace(/(?<=[^/])\/(admin|join)([/?#].*)?$/, "").replace(/\/+$/, "") ?? null;
}

export const settingsSchema = z.object({
  title: requiredText("League name", 200),
  teamNumber: optional(z.preprocess(numberInTeamLink, wholeNumber("Team number", 0, 2 ** 31 - 1))),
  startDay: wholeNumber("Start day", 1, LAST_START_DAY),
  accent: optional(
    z.string().trim().toLowerCase().regex(HEX_COLOUR, "Write the colour as in #0b6b63."),
  ),
  forumLink: optionalLink("Forum link"),
  rootUrl: optionalLink("Site address").transform(withoutPage),
  contactName: optional(requiredText("Contact name", 200)),
  contactEmail: optional(
    requiredText("Contact e-mail", 200).pipe(
      z.email("Contact e-mail must be an e-mail address, such as ann@example.org."),
    ),
  ),
  rulesText: optionalParagraphs("Rules text", 10_000),
  prizesText: optionalParagraphs("Prizes", 5000),
  applicationsOpen: checkbox,
  allowAnyFoldingName: checkbox,
  holdMinimumPoints: wholeNumber("The gain in points", 0, 1e14),
  holdPpdFactor: decimalNumber("The number of times", 0, 1000),
});

export type SettingName = keyof typeof settingsSchema.shape;

/** What a page needs to show the logo. The pictures are stored apart. */
export interface Logo {
  /** Changes with the picture, so that browsers can keep each for good. */
  version: string;
  /** The width of the one in the header, over its height. */
  aspect: number;
}

export type Settings = z.output<typeof settingsSchema> & { logo: Logo | null };

export const DEFAULT_SETTINGS: Settings = {
  title: "Folding League",
  teamNumber: null,
  startDay: 3,
  accent: null,
  logo: null,
  forumLink: null,
  rootUrl: null,
  contactName: null,
  contactEmail: null,
  rulesText: null,
  prizesText: null,
  applicationsOpen: true,
  allowAnyFoldingName: false,
  holdMinimumPoints: 1_000_000,
  holdPpdFactor: 5,
};

/** The environment variable that, when set, fixes each setting. */
const SETTING_VARIABLES: Partial<Record<SettingName, keyof Config>> = {
  title: "TITLE",
  teamNumber: "FOLDING_TEAM",
  startDay: "COMPETITION_START_DAY",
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

import { decodeHTMLStrict } from "entities";
import { z } from "zod";
import { Shapes } from "@/lib/core/json-schema";

// The wire shapes of the folding-stats API. The OpenAPI document is generated from these.

export const shapes = new Shapes();
const shape = shapes.object;

const int = z.int();
const text = z.string();
const optionalText = text.optional();
const figures = { points: int, multipliedPoints: int, units: int };
const teamFigures = { teamPoints: int, teamMultipliedPoints: int, teamUnits: int };
const place = { rank: int, diffToLeader: int, diffToNext: int };

const dateTime = shape("DateTime", {
  date: z.object({ year: int, month: int, day: int }),
  time: z.object({ hour: int, minute: int, second: int, nano: int }),
});

export const hardware = shape("Hardware", {
  id: int,
  hardwareName: text,
  displayName: text,
  hardwareMake: z.enum(["AMD", "INTEL", "NVIDIA"]),
  hardwareType: z.enum(["CPU", "GPU"]),
  multiplier: z.number(),
  averagePpd: int,
});

export const team = shape("Team", {
  id: int,
  teamName: text,
  teamDescription: optionalText,
  forumLink: optionalText,
});

export const user = shape("User", {
  id: int,
  foldingUserName: text,
  displayName: text,
  passkey: text.describe(
    "The first 8 characters and 24 asterisks, unless the route says that it is clear",
  ),
  category: text,
  profileLink: optionalText,
  liveStatsLink: optionalText,
  hardware,
  team,
  role: z.enum(["CAPTAIN", "MEMBER"]),
});

export const totals = shape("Totals", {
  totalPoints: int,
  totalMultipliedPoints: int,
  totalUnits: int,
});
export const userSummary = shape("UserSummary", { user, ...figures, rankInTeam: int });
const retired = shape("Retired", { id: int, displayName: text, ...figures, rankInTeam: int });
const teamSummary = shape("TeamSummary", {
  team,
  captainName: optionalText,
  ...teamFigures,
  rank: int,
  activeUsers: z.array(userSummary),
  retiredUsers: z.array(retired),
});
export const competition = shape("Competition", {
  competitionSummary: totals,
  teams: z.array(teamSummary),
});
export const teamEntry = shape("TeamEntry", { team, ...teamFigures, ...place });
export const categories = z.record(
  text,
  z.array(shape("CategoryEntry", { user, ...figures, ...place })),
);
export const result = shape("Result", {
  teamLeaderboard: z.array(teamEntry),
  userCategoryLeaderboard: categories,
  utcTimestamp: dateTime,
});
export const bucket = shape("Bucket", { dateTime, ...figures });

const CHANGE_STATES = [
  "REQUESTED_NOW",
  "REQUESTED_NEXT_MONTH",
  "APPROVED_NOW",
  "APPROVED_NEXT_MONTH",
  "COMPLETED",
  "REJECTED",
] as const;
export const change = shape("Change", {
  id: int,
  createdUtcTimestamp: dateTime,
  updatedUtcTimestamp: dateTime,
  previousUser: user,
  newUser: user,
  state: z.enum(CHANGE_STATES),
});

export const health = shape("Health", { status: z.literal("UP") });

const anyObject = z.record(text, z.unknown());
export const error = shape("Error", { error: text });
export const invalid = shape("Invalid", { invalidObject: anyObject, errors: z.array(text) });
export const duplicate = shape("Duplicate", {
  invalidObject: anyObject,
  conflictingObject: anyObject,
  conflictingAttributes: z.array(text),
});
export const inUse = shape("InUse", { invalidObject: anyObject, usedBy: z.array(user) });

// In requests a missing number is 0 and a missing boolean false. The rules are checked afterwards.
// The admin page of folding-stats escapes its text as HTML, and sends numbers and booleans as text.
const givenText = text.overwrite((value) => decodeHTMLStrict(value)).nullish();
const givenNumber = z
  .union([z.number(), text.regex(/^-?\d+(\.\d+)?$/).transform(Number)])
  .nullish()
  .transform((value) => value ?? 0);
const givenFlag = z
  .union([z.boolean(), z.stringbool({ truthy: ["true"], falsy: ["false"] })])
  .nullish()
  .transform(Boolean);

export const hardwareRequest = z.object({
  hardwareName: givenText,
  displayName: givenText,
  hardwareMake: givenText,
  hardwareType: givenText,
  multiplier: givenNumber,
  averagePpd: givenNumber,
});
export const teamRequest = z.object({
  teamName: givenText,
  teamDescription: givenText,
  forumLink: givenText,
});
export const userRequest = z.object({
  foldingUserName: givenText,
  displayName: givenText,
  passkey: givenText,
  category: givenText,
  profileLink: givenText,
  liveStatsLink: givenText,
  hardwareId: givenNumber,
  teamId: givenNumber,
  userIsCaptain: givenFlag,
});
export const offsetRequest = z.object({
  pointsOffset: givenNumber,
  multipliedPointsOffset: givenNumber,
  unitsOffset: givenNumber,
});
export const changeRequest = z.object({
  userId: givenNumber,
  existingPasskey: givenText,
  foldingUserName: givenText,
  passkey: givenText,
  liveStatsLink: givenText,
  hardwareId: givenNumber,
  immediate: givenFlag,
});
export const loginRequest = z.object({ encodedUserNameAndPassword: text });

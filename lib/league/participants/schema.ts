import { z } from "zod";
import { checkbox, idField, optionalLink, requiredText } from "@/lib/core/fields";
import { publicName } from "./public-name";

const passkeyField = z
  .string("Passkey is required.")
  .trim()
  .regex(
    /^[A-Za-z0-9]{32}$/,
    "A passkey is exactly 32 letters or digits. Copy it from Folding@home’s e-mail.",
  );

/** Names are public, so a passkey pasted into the wrong box must not get through. */
function nameField(label: string): z.ZodString {
  return requiredText(label, 100).refine(
    (name) => !/^[0-9a-f]{32}$/i.test(name),
    `${label} looks like a passkey. Put that in its own box.`,
  );
}

export const participantSchema = z.object({
  // A URL cannot carry "." or ".." as a path segment, however it is encoded.
  foldingName: nameField("Folding name").refine(
    (name) => !/^\.\.?$/.test(name),
    "Folding name cannot be only dots.",
  ),
  // It is often a copy of the Folding name, and is shown everywhere as it is stored.
  displayName: nameField("Display name").overwrite(publicName),
  passkey: passkeyField,
  categoryKey: requiredText("Category", 40).toUpperCase(),
  profileLink: optionalLink("Profile link"),
  liveStatsLink: optionalLink("Live stats link"),
  hardwareId: idField("Choose hardware from the list."),
  teamId: idField("Choose a team from the list."),
  captain: checkbox,
});

export const placeSchema = participantSchema.pick({ teamId: true, categoryKey: true });

export type ParticipantInput = z.output<typeof participantSchema>;

/** Fields that are absent stay as they are. */
export type ParticipantPatch = Partial<ParticipantInput>;

export type Placement = Pick<ParticipantInput, "teamId" | "categoryKey" | "hardwareId">;

export type Place = Pick<Placement, "teamId" | "categoryKey">;

/** Why a Folding name is refused, if it is. */
export function foldingNameProblem(name: string, allowAny: boolean): string | undefined {
  if (allowAny || /^[A-Za-z0-9._-]+$/.test(name)) return undefined;
  return "A Folding name can hold only letters, digits and . _ - unless the organiser turns on “Allow any Folding name”. Check the spelling, or ask for that.";
}

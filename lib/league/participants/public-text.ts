import { publicName } from "./public-name";

interface PublicText {
  displayName: string;
  profileLink: string | null;
  liveStatsLink: string | null;
}

function replaceIgnoringCase(text: string, wanted: string, by: string): string {
  return text.replace(new RegExp(wanted.replace(/\W/g, "\\$&"), "gi"), () => by);
}

/** What a participant's page shows, less their passkeys and the e-mail address that they fold under. */
export function publicText(
  person: PublicText & { foldingName: string },
  passkeys: (string | null | undefined)[],
): PublicText {
  const { foldingName } = person;
  const withoutPasskeys = (text: string): string =>
    passkeys.reduce<string>(
      (rest, passkey) => (passkey ? replaceIgnoringCase(rest, passkey, "PASSKEY") : rest),
      text,
    );
  const shown = publicName(foldingName);
  const name = withoutPasskeys(person.displayName);
  return {
    displayName: shown === foldingName ? name : replaceIgnoringCase(name, foldingName, shown),
    profileLink: person.profileLink && withoutPasskeys(person.profileLink),
    liveStatsLink: person.liveStatsLink && withoutPasskeys(person.liveStatsLink),
  };
}

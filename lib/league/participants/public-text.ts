import { publicName } from "./public-name";

interface PublicText {
  displayName: string;
  profileLink: string | null;
  liveStatsLink: string | null;
}

function replaceIgnoringCase(text: string, wanted: string, by: string): string {
  return text.replace(new RegExp(wanted.replace(/\W/g, "\\$&"), "gi"), () => by);
}

type Passkeys = (string | null | undefined)[];

export function withoutPasskeys(text: string, passkeys: Passkeys): string {
  return passkeys.reduce<string>(
    (rest, passkey) => (passkey ? replaceIgnoringCase(rest, passkey, "PASSKEY") : rest),
    text,
  );
}

/** What a participant's page shows, less their passkeys and the e-mail address that they fold under. */
export function publicText(
  person: PublicText & { foldingName: string },
  passkeys: Passkeys,
): PublicText {
  const { foldingName } = person;
  const shown = publicName(foldingName);
  const name = withoutPasskeys(person.displayName, passkeys);
  return {
    displayName: shown === foldingName ? name : replaceIgnoringCase(name, foldingName, shown),
    profileLink: person.profileLink && withoutPasskeys(person.profileLink, passkeys),
    liveStatsLink: person.liveStatsLink && withoutPasskeys(person.liveStatsLink, passkeys),
  };
}

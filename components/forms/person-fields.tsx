import type { ReactNode } from "react";
import type { RosterEntry } from "@/lib/league/participants/roster";
import { FieldRow, SecretField, TextField } from "./fields";

export function CredentialFields({ current }: { current?: RosterEntry }): ReactNode {
  const passkeyHint = current?.hasPasskey
    ? "Leave blank to keep the stored passkey."
    : "32 letters or digits, used on this hardware alone. It is never shown.";
  return (
    <FieldRow>
      <TextField
        name="foldingName"
        label="Folding name"
        initial={current?.foldingName}
        hint="Exactly as in the client."
        autoComplete="off"
        autoCapitalize="none"
      />
      <SecretField
        name="passkey"
        label="Passkey"
        hint={passkeyHint}
        version={current?.identityId}
      />
    </FieldRow>
  );
}

export function PersonFields({ current }: { current?: RosterEntry }): ReactNode {
  return (
    <>
      <TextField name="displayName" label="Display name" initial={current?.displayName} />
      <CredentialFields current={current} />
      <FieldRow>
        <TextField
          name="profileLink"
          label="Profile link"
          type="url"
          initial={current?.profileLink}
          hint="Optional."
        />
        <TextField
          name="liveStatsLink"
          label="Live stats link"
          type="url"
          initial={current?.liveStatsLink}
          hint="Optional."
        />
      </FieldRow>
    </>
  );
}

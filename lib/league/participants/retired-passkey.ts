import { vaultOfDigests, type Vault } from "@/lib/core/vault";
import { credentialsDigest } from "@/lib/ledger/stints";
import type { App } from "@/lib/platform/app";
import type { Credentials } from "@/lib/sources/types";
import type { Departure } from "./transfers";

// A retirement erases the passkey, so a new encryption key cannot digest it again.
// The digest stays, along with the key that made it, which opens nothing and is sealed anew.

interface Retirement extends Departure {
  sealedDigestKey?: string;
}

export function carryDeparture(departure: Retirement, old: Vault, next: Vault): Retirement {
  if (!departure.digest) return departure;
  const { sealedDigestKey } = departure;
  const digestKey = sealedDigestKey ? old.open(sealedDigestKey) : old.digestKey;
  return { ...departure, sealedDigestKey: next.seal(digestKey) };
}

/** Whether these are the name + passkey that were retired, under whichever key that was. */
export function isRetiredPasskey(app: App, departure: Retirement, typed: Credentials): boolean {
  const { sealedDigestKey, digest } = departure;
  const vault = sealedDigestKey
    ? { ...app.vault, ...vaultOfDigests(app.vault.open(sealedDigestKey)) }
    : app.vault;
  return credentialsDigest({ ...app, vault }, typed) === digest;
}

import { createHmac } from "node:crypto";

/** Lets the site tell whether a rig has the registered passkey, without the rig sending its own. */
export function passkeyProof(token: string, passkey: string): string {
  return createHmac("sha256", token).update(passkey.toLowerCase()).digest("base64url");
}

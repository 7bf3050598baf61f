import { createCipheriv, createDecipheriv, createHmac, hkdfSync, randomBytes } from "node:crypto";

const CIPHER = "aes-256-gcm";
const NONCE_BYTES = 12;
const TAG_BYTES = 16;
const FORMAT = "v1.";

/** Encrypts secrets at rest, under keys derived from ENCRYPTION_KEY. */
export interface Vault {
  seal(secret: string): string;
  /** Throws if the text was sealed under another key. */
  open(sealed: string): string;
  /** A keyed hash: equal inputs can be found without being stored. */
  digest(text: string): string;
  /** Makes the same digests again, and opens nothing. */
  digestKey: string;
  /** Identifies the key without revealing it. */
  fingerprint: string;
}

export function looksSealed(text: string): boolean {
  return text.startsWith(FORMAT);
}

export function vaultOfDigests(digestKey: string): Pick<Vault, "digest" | "digestKey"> {
  const key = Buffer.from(digestKey, "hex");
  return {
    digestKey,
    digest: (text) => createHmac("sha256", key).update(text).digest("base64url"),
  };
}

export function createVault(encryptionKey: string): Vault {
  const derive = (purpose: string): Buffer =>
    Buffer.from(hkdfSync("sha256", encryptionKey, "folding-league", purpose, 32));
  const sealKey = derive("seal");
  return {
    seal(secret) {
      const nonce = randomBytes(NONCE_BYTES);
      const cipher = createCipheriv(CIPHER, sealKey, nonce);
      const body = Buffer.concat([cipher.update(secret, "utf8"), cipher.final()]);
      return FORMAT + Buffer.concat([nonce, cipher.getAuthTag(), body]).toString("base64url");
    },
    open(sealed) {
      const bytes = Buffer.from(sealed.slice(FORMAT.length), "base64url");
      try {
        const nonce = bytes.subarray(0, NONCE_BYTES);
        const decipher = createDecipheriv(CIPHER, sealKey, nonce, { authTagLength: TAG_BYTES });
        decipher.setAuthTag(bytes.subarray(NONCE_BYTES, NONCE_BYTES + TAG_BYTES));
        const body = bytes.subarray(NONCE_BYTES + TAG_BYTES);
        return Buffer.concat([decipher.update(body), decipher.final()]).toString("utf8");
      } catch {
        throw new Error(
          "ENCRYPTION_KEY is not the key that this database's secrets were stored with.",
        );
      }
    },
    ...vaultOfDigests(derive("digest").toString("hex")),
    fingerprint: derive("fingerprint").toString("hex").slice(0, 16),
  };
}

import { randomBytes, scrypt } from "node:crypto";
import bcrypt from "bcryptjs";
import { sameSecret } from "@/lib/core/same-secret";

const PREFIX = "scrypt-14-8-5$";
/** One of OWASP's equivalent settings, the one that needs only 16 MB. */
const COST = { N: 2 ** 14, r: 8, p: 5 };

function hashWithSalt(password: string, salt: string): Promise<string> {
  return new Promise((resolve, reject) => {
    scrypt(password.normalize("NFKC"), salt, 32, COST, (error, key) =>
      error ? reject(error) : resolve(`${PREFIX}${salt}$${key.toString("base64url")}`),
    );
  });
}

export function hashPassword(password: string): Promise<string> {
  return hashWithSalt(password, randomBytes(16).toString("base64url"));
}

/** Accounts imported from folding-stats have bcrypt hashes until they first sign in. */
export function isImportedHash(hash: string): boolean {
  return hash.startsWith("$2");
}

/** Without a hash it still does the work, so that timing does not reveal which names exist. */
export async function verifyPassword(password: string, hash = ""): Promise<boolean> {
  if (isImportedHash(hash)) return bcrypt.compare(password, hash);
  return sameSecret(await hashWithSalt(password, hash.split("$")[1] ?? ""), hash);
}

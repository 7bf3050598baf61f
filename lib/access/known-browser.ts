import { randomUUID } from "node:crypto";
import { isPrintable } from "@/lib/core/fields";
import { sameSecret } from "@/lib/core/same-secret";
import type { App } from "@/lib/platform/app";
import { findAccountByName } from "./accounts";

// A browser that has signed in gets a rate limit of its own for that account, so that a stranger
// behind the same address or proxy cannot lock an admin out.

/** Holds the account's session stamp, so a new password or a removal voids it. */
async function proofFor(app: App, name: string, browserId: string): Promise<string | undefined> {
  const account = isPrintable(name) ? await findAccountByName(app.db, name.trim()) : undefined;
  return account && app.vault.digest(`known browser ${browserId} ${account.sessionStamp}`);
}

export async function newBrowserMark(app: App, name: string): Promise<string> {
  const browserId = randomUUID();
  return `${browserId}.${(await proofFor(app, name, browserId)) ?? ""}`;
}

/** Whom to count a sign-in against, if the mark is good for this name. No two browsers share one. */
export async function knownBrowser(
  app: App,
  name: string,
  mark: string,
): Promise<string | undefined> {
  const [browserId = "", given = ""] = mark.split(".");
  const proof = await proofFor(app, name, browserId);
  return proof && sameSecret(given, proof) ? `known browser ${browserId}` : undefined;
}

import { parseInput, Refusal } from "@/lib/core/refusal";
import { sameSecret } from "@/lib/core/same-secret";
import { VISITOR } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { countAttempt } from "@/lib/platform/rate-limit";
import { write } from "@/lib/platform/write";
import { accountSchema, addAccount, countAdmins } from "./accounts";
import { hashPassword } from "./passwords";

/** Derived from the key, so that all instances agree. It works once, since the last admin stays. */
function setupToken(app: App): string {
  return app.vault.digest("set-up link");
}

export async function needsSetup(app: App): Promise<boolean> {
  return (await countAdmins(app.db)) === 0;
}

export function setupPath(app: App): string {
  return `/setup?token=${setupToken(app)}`;
}

export async function createFirstAdmin(
  app: App,
  client: string,
  rawInput: Record<string, unknown>,
): Promise<void> {
  await countAttempt(app, "set-up", client);
  if (!sameSecret(String(rawInput.token), setupToken(app))) {
    throw new Refusal(
      "FORBIDDEN",
      "This set-up link is not valid. Open the whole link that the server printed when it started.",
    );
  }
  const input = parseInput(accountSchema, { ...rawInput, role: "admin" });
  const passwordHash = await hashPassword(input.password);
  await write(app, VISITOR, async (w) => {
    if ((await countAdmins(w.tx)) > 0)
      throw new Refusal("FORBIDDEN", "This set-up link has been used. Sign in instead.");
    await addAccount(w, { ...input, passwordHash });
  });
}

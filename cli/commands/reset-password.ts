import { randomBytes } from "node:crypto";
import { changePassword, findAccountByName, listAccounts } from "@/lib/access/accounts";
import { formatList } from "@/lib/core/format";
import { COMMAND_LINE } from "@/lib/platform/actor";
import { withSite } from "../runtime/site";

/** Generated, because a password given as an argument would stay in the shell's history. */
export async function resetPassword(user: string): Promise<void> {
  await withSite(async ({ app }) => {
    const account = await findAccountByName(app.db, user);
    if (!account) {
      const names = (await listAccounts(app)).map(({ name }) => name);
      throw new Error(
        `No account is named “${user}”. Accounts: ${formatList(names) || "none yet"}.`,
      );
    }
    const password = randomBytes(15).toString("base64url");
    await changePassword(app, COMMAND_LINE, account.id, { password });
    console.log(`The new password of ${account.name} is: ${password}`);
  });
}

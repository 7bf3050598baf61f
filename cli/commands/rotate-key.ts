import { randomBytes } from "node:crypto";
import { COMMAND_LINE } from "@/lib/platform/actor";
import { rotateKey } from "@/lib/site/backup/rekey";
import { keepKey, readKey, adoptKey } from "../runtime/keys";
import { withSite } from "../runtime/site";

export async function rotate({ newKeyFile }: { newKeyFile?: string }): Promise<void> {
  const key = newKeyFile ? readKey(newKeyFile) : randomBytes(32).toString("hex");
  await withSite(
    async ({ app, dataDir, usesKeyFile, embedded }) => {
      const oldFile = keepKey(dataDir, app.config.ENCRYPTION_KEY ?? "");
      const newFile = keepKey(dataDir, key);
      await rotateKey(app, COMMAND_LINE, key);
      if (usesKeyFile) adoptKey(app, dataDir, key);
      console.log("Every secret is now stored with the new key.");
      if (!usesKeyFile) console.log(`Set ENCRYPTION_KEY to the content of ${newFile}`);
      if (!embedded) console.log("Restart or redeploy every instance of the site.");
      console.log(`Older backups need the old key, which is kept in ${oldFile}`);
      console.log("Download the new key and a new backup under Admin, Backup.");
    },
    { alone: true, mustExist: true },
  );
}

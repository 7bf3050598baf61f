import { expect, test } from "vitest";
import {
  hookVersion,
  loadDiscordSettings,
  updateDiscordSettings,
} from "@/lib/site/notifications/settings";
import { loadScale, updateScale } from "@/lib/standings/championship/scale";
import { ADMIN } from "@/tests/support/league";
import { newLeague } from "@/tests/support/vitest";

test("a stale form undoes no newer championship scale or webhook", async () => {
  const { app, upstream } = await newLeague();
  const conflict = "Someone else changed this";
  await updateScale(app, ADMIN, { scale: "5, 3" });
  await updateScale(app, ADMIN, { scale: "9, 1", "was.scale": "9, 1" });
  await expect(updateScale(app, ADMIN, { scale: "7", "was.scale": "9, 1" })).rejects.toThrow(
    conflict,
  );
  expect(await loadScale(app.db, 2031)).toEqual([5, 3]);

  const save = (was, typed) =>
    updateDiscordSettings(app, ADMIN, { "was.publicWebhook": was, ...typed });
  const stored = async () => (await loadDiscordSettings(app.db)).sealedUrls.public;
  await save("", { publicWebhook: `${upstream.url}/theirs` });
  const mine = { publicWebhook: `${upstream.url}/mine` };
  await expect(save("", mine)).rejects.toThrow(conflict);
  await expect(save("older", { publicRemove: "on" })).rejects.toThrow(conflict);
  await save("", { ...mine, "keep.publicWebhook": "theirs" });
  expect(app.vault.open(await stored())).toBe(`${upstream.url}/theirs`);
  await save(hookVersion(await stored()), { publicRemove: "on" });
  expect(await stored()).toBeUndefined();
});

import { eq } from "drizzle-orm";
import { z } from "zod";
import { outbox } from "@/db/schema/jobs";
import { truncate } from "@/lib/core/format";
import { parseInput, Refusal } from "@/lib/core/refusal";
import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { loadSettings } from "@/lib/platform/settings/site";
import { requireAdmin } from "@/lib/platform/write";
import { escapeMarkdown } from "@/lib/standings/sharing/forum-text";
import { MAX_MESSAGE_LENGTH, postToDiscord, type DeliveryFailure } from "./discord";
import type { Hook } from "./kinds";
import { forgetFailures, loadDiscordSettings, removeLostHook } from "./settings";

/** Within Discord's limit, and with a link if the site's address is known. */
export function withLink(content: string, siteUrl: string | null, path: string): string {
  const link = siteUrl ? `\n<${new URL(siteUrl + path).href}>` : "";
  const kept = link.length <= MAX_MESSAGE_LENGTH / 2 ? link : "";
  return truncate(content, MAX_MESSAGE_LENGTH - kept.length) + kept;
}

/** Posts one message, and removes a hook that turns out to be gone. */
export async function sendToHook(
  app: App,
  hook: Hook,
  sealedUrl: string,
  content: string,
): Promise<DeliveryFailure | undefined> {
  const { rootUrl } = await loadSettings(app);
  const failure = await postToDiscord(app.vault.open(sealedUrl), content, rootUrl);
  if (!failure?.isGone) return failure;
  await removeLostHook(app, hook, sealedUrl);
  return {
    ...failure,
    message: `${failure.message} The ${hook} webhook was removed: paste a new one.`,
  };
}

const testSchema = z.object({ hook: z.enum(["public", "admin"], "Choose a webhook to test.") });

export async function sendTestMessage(app: App, actor: Actor, input: unknown): Promise<void> {
  requireAdmin(actor);
  const { hook } = parseInput(testSchema, input);
  const sealedUrl = (await loadDiscordSettings(app.db)).sealedUrls[hook];
  if (!sealedUrl) throw new Refusal("CONFLICT", `No ${hook} webhook is set. Save one first.`);
  const { title, rootUrl } = await loadSettings(app);
  const content = `A test from **${escapeMarkdown(title)}**: its ${hook} messages will arrive here.`;
  const failure = await sendToHook(app, hook, sealedUrl, withLink(content, rootUrl, "/"));
  if (failure) throw new Refusal("UPSTREAM_FAILED", failure.message);
  await forgetFailures(app.db, eq(outbox.hook, hook));
}

import { and, eq, isNull, type SQL } from "drizzle-orm";
import { z } from "zod";
import type { Queryable } from "@/db/client";
import { outbox } from "@/db/schema/jobs";
import { mergeEdit } from "@/lib/core/edits";
import { checkbox, optional, requiredText } from "@/lib/core/fields";
import { sha256 } from "@/lib/core/hash";
import { parseInput } from "@/lib/core/refusal";
import { SCHEDULER, type Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { readStored, store } from "@/lib/platform/settings/store";
import { requireAdmin, write } from "@/lib/platform/write";
import { setHookLost } from "@/lib/review/lost-hooks";
import { NOTICE_KINDS, type Hook, type NoticeKind } from "./kinds";

export interface DiscordSettings {
  /** Encrypted: whoever has the URL can post. */
  sealedUrls: Partial<Record<Hook, string>>;
  enabled: NoticeKind[];
}

const KEY = "discord";
const KINDS = Object.keys(NOTICE_KINDS) as NoticeKind[];

function isWebhookUrl(text: string): boolean {
  if (!URL.canParse(text)) return false;
  const { protocol, hostname } = new URL(text);
  return (
    protocol === "https:" || (protocol === "http:" && ["127.0.0.1", "localhost"].includes(hostname))
  );
}

const webhookField = optional(
  requiredText("Webhook URL", 500).refine(isWebhookUrl, "Paste the webhook's whole https:// URL."),
);
const hooksSchema = z.object({
  publicWebhook: webhookField,
  adminWebhook: webhookField,
  publicRemove: checkbox,
  adminRemove: checkbox,
});

export async function loadDiscordSettings(db: Queryable): Promise<DiscordSettings> {
  return (
    (await readStored<DiscordSettings>(db, KEY)) ?? {
      sealedUrls: {},
      enabled: KINDS.filter((kind) => kind !== "rig"),
    }
  );
}

function auditView({ sealedUrls, enabled }: DiscordSettings): object {
  return { hooks: Object.keys(sealedUrls), enabled };
}

/** Once a hook is replaced or has passed a test, old failures no longer describe it. */
export async function forgetFailures(db: Queryable, forHook: SQL): Promise<void> {
  await db
    .update(outbox)
    .set({ failure: null })
    .where(and(forHook, isNull(outbox.nextAttemptAt)));
}

export async function removeLostHook(app: App, hook: Hook, sealedUrl: string): Promise<void> {
  await write(app, SCHEDULER, async ({ tx, audit }) => {
    const before = await loadDiscordSettings(tx);
    // It may have been replaced while Discord was answering.
    if (before.sealedUrls[hook] !== sealedUrl) return;
    const after = { ...before, sealedUrls: { ...before.sealedUrls } };
    delete after.sealedUrls[hook];
    await store(tx, KEY, after);
    await setHookLost(tx, hook, true);
    audit({
      action: "settings.update",
      subject: "Discord",
      before: auditView(before),
      after: { ...auditView(after), lost: hook },
    });
  });
}

/** A URL is never shown, so an edit form knows it by this. Blank for none. */
export function hookVersion(sealedUrl?: string): string {
  return sealedUrl ? sha256(sealedUrl).slice(0, 12) : "";
}

/** A blank URL keeps the stored one. */
export async function updateDiscordSettings(
  app: App,
  actor: Actor,
  rawInput: Record<string, unknown>,
): Promise<void> {
  requireAdmin(actor);
  const input = parseInput(hooksSchema, rawInput);
  await write(app, actor, async ({ tx, audit }) => {
    const before = await loadDiscordSettings(tx);
    const stored = Object.fromEntries(KINDS.map((kind) => [kind, before.enabled.includes(kind)]));
    const ticked = mergeEdit(rawInput, stored);
    const after = {
      sealedUrls: { ...before.sealedUrls },
      enabled: KINDS.filter((kind) => checkbox.parse(ticked[kind])),
    };
    const replaced: Hook[] = [];
    for (const hook of ["public", "admin"] as const) {
      const url = input[`${hook}Webhook`];
      if (!url && !input[`${hook}Remove`]) continue;
      const field = `${hook}Webhook`;
      const version = hookVersion(before.sealedUrls[hook]);
      const names = { [field]: version ? "the webhook that they set" : undefined };
      const merged = mergeEdit({ ...rawInput, [field]: url ?? "" }, { [field]: version }, names);
      if (merged[field] === version) continue;
      delete after.sealedUrls[hook];
      if (!url) continue;
      after.sealedUrls[hook] = app.vault.seal(url);
      replaced.push(hook);
      await setHookLost(tx, hook, false);
      await forgetFailures(tx, eq(outbox.hook, hook));
    }
    await store(tx, KEY, after);
    audit({
      action: "settings.update",
      subject: "Discord",
      before: auditView(before),
      after: { ...auditView(after), replaced },
    });
  });
}

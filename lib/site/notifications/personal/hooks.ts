import { and, desc, eq, isNotNull, type SQLWrapper } from "drizzle-orm";
import { z } from "zod";
import type { Queryable } from "@/db/client";
import { outbox, personalHooks } from "@/db/schema/jobs";
import { requiredText } from "@/lib/core/fields";
import { found, parseInput, Refusal } from "@/lib/core/refusal";
import { findParticipant } from "@/lib/league/participants/roster";
import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { countAttempt } from "@/lib/platform/rate-limit";
import { loadSettings } from "@/lib/platform/settings/site";
import { requireParticipant, write } from "@/lib/platform/write";
import { escapeMarkdown } from "@/lib/standings/sharing/forum-text";
import { postToDiscord, type DeliveryFailure } from "../discord";
import { withLink } from "../send";
import { forgetFailures } from "../settings";

const WEBHOOK =
  /^(?:https:\/\/)?(?:(?:www|ptb|canary)\.)?discord(?:app)?\.com\/api(?:\/v\d+)?\/webhooks\/(\d+)\/([\w-]+)\/?(?:\?([\w=&]*))?$/i;

/** Only the webhook's path is kept, so nothing that a participant types can choose the host. */
export function webhookPath(url: string): string | undefined {
  const [, id, token, query] = WEBHOOK.exec(url) ?? [];
  const thread = new URLSearchParams(query).get("thread_id");
  return id && `/api/webhooks/${id}/${token}${thread ? `?thread_id=${thread}` : ""}`;
}

const hookSchema = z.object({
  webhook: requiredText("Webhook URL", 500).refine(
    webhookPath,
    "That is not a Discord webhook. Use “Copy Webhook URL” in Discord: it starts with https://discord.com/api/webhooks/.",
  ),
});

const LOST =
  "Discord no longer knows your webhook, so its messages have stopped. Under “Messages on Discord”, paste a new one or remove it.";

/** The ids of those whose hook works, as a subquery. */
export function withPersonalHook(db: Queryable): SQLWrapper {
  return db
    .select({ id: personalHooks.participantId })
    .from(personalHooks)
    .where(isNotNull(personalHooks.sealedUrl));
}

async function findHook(
  db: Queryable,
  participantId: number,
): Promise<typeof personalHooks.$inferSelect | undefined> {
  return (
    await db.select().from(personalHooks).where(eq(personalHooks.participantId, participantId))
  )[0];
}

/** What its owner may see, which is never the URL. */
export async function describePersonalHook(
  db: Queryable,
  participantId: number,
): Promise<{ isSet: boolean; problem?: string }> {
  const hook = await findHook(db, participantId);
  if (!hook) return { isSet: false };
  if (!hook.sealedUrl) return { isSet: false, problem: LOST };
  const [newest] = await db
    .select()
    .from(outbox)
    .where(eq(outbox.participantId, participantId))
    .orderBy(desc(outbox.createdAt))
    .limit(1);
  const failure = newest?.failure;
  return {
    isSet: true,
    problem: failure ? `The last message did not arrive. ${failure}` : undefined,
  };
}

export async function savePersonalHook(app: App, actor: Actor, rawInput: unknown): Promise<void> {
  const participantId = requireParticipant(actor);
  const path = found(webhookPath(parseInput(hookSchema, rawInput).webhook), "webhook");
  await countAttempt(app, "personal hook", String(participantId));
  await write(app, actor, async ({ tx, now, audit }) => {
    const { displayName } = found(await findParticipant(tx, participantId), "participant");
    const hook = { sealedUrl: app.vault.seal(path), savedAt: now };
    await tx
      .insert(personalHooks)
      .values({ participantId, ...hook })
      .onConflictDoUpdate({ target: personalHooks.participantId, set: hook });
    await forgetFailures(tx, eq(outbox.participantId, participantId));
    audit({ action: "participant.update", subject: displayName, after: { discord: "saved" } });
  });
}

export async function removePersonalHook(app: App, actor: Actor): Promise<void> {
  const participantId = requireParticipant(actor);
  if (!(await findHook(app.db, participantId))) return;
  await write(app, actor, async ({ tx, audit }) => {
    await tx.delete(personalHooks).where(eq(personalHooks.participantId, participantId));
    audit({ action: "participant.update", subject: actor.name, after: { discord: "removed" } });
  });
}

/** Posts one message, and forgets a hook that turns out to be gone. */
export async function sendToPersonalHook(
  app: App,
  participantId: number,
  sealedUrl: string,
  content: string,
): Promise<DeliveryFailure | undefined> {
  const url = app.config.DISCORD_URL_ROOT + app.vault.open(sealedUrl);
  const failure = await postToDiscord(url, content, (await loadSettings(app)).rootUrl);
  if (!failure?.isGone) return failure;
  await app.db
    .update(personalHooks)
    .set({ sealedUrl: null })
    // It may have been replaced while Discord was answering.
    .where(
      and(eq(personalHooks.participantId, participantId), eq(personalHooks.sealedUrl, sealedUrl)),
    );
  return { ...failure, message: LOST };
}

export async function testPersonalHook(app: App, actor: Actor): Promise<void> {
  const participantId = requireParticipant(actor);
  const sealedUrl = (await findHook(app.db, participantId))?.sealedUrl;
  if (!sealedUrl) throw new Refusal("CONFLICT", "You have no webhook. Save one first.");
  await countAttempt(app, "personal hook", String(participantId));
  const { title, rootUrl } = await loadSettings(app);
  const content = `A test from **${escapeMarkdown(title)}**: messages for **${escapeMarkdown(actor.name)}** will arrive here.`;
  const failure = await sendToPersonalHook(
    app,
    participantId,
    sealedUrl,
    withLink(content, rootUrl, "/me"),
  );
  if (failure) throw new Refusal("UPSTREAM_FAILED", failure.message);
  await forgetFailures(app.db, eq(outbox.participantId, participantId));
}

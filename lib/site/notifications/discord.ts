import { z } from "zod";
import { readLimited } from "@/lib/core/streams";
import { SECOND_MS } from "@/lib/core/time";
import { retryAfterMs } from "@/lib/sources/http";
import manifest from "@/package.json" with { type: "json" };

export const MAX_MESSAGE_LENGTH = 2000;
const SUPPRESS_EMBEDS = 1 << 2;
/** Discord wants an address in the User-Agent, even from a site that has none yet. */
const NO_ADDRESS = "https://folding-league.invalid";

/** By the code in Discord's reply. Its own words are not passed on: they could quote the URL. */
const EXPLANATIONS: Record<number, string> = {
  10003: "The thread that the URL names is gone, or is in another channel. Check its thread_id.",
  50027: "The end of the URL is wrong or cut off. Copy it again.",
  160005: "The thread is locked. Unlock it, or name another.",
  220001:
    "This webhook belongs to a forum channel, which takes messages only inside a post. Use a text channel, or paste the URL again with ?thread_id= and the post's ID at its end.",
};

export interface DeliveryFailure {
  /** Never quotes the URL. */
  message: string;
  canRecover: boolean;
  /** Discord forbids using it again. */
  isGone: boolean;
  retryAfterMs: number;
}

async function explain(response: Response): Promise<string | undefined> {
  try {
    const reply: unknown = JSON.parse(String(await readLimited(response.body, 16 * 1024)));
    return EXPLANATIONS[z.object({ code: z.int() }).parse(reply).code];
  } catch {
    return undefined;
  }
}

export async function postToDiscord(
  hookUrl: string,
  content: string,
  siteUrl: string | null,
): Promise<DeliveryFailure | undefined> {
  try {
    const url = new URL(hookUrl);
    // Without it, Discord reports success for a message that it then drops.
    url.searchParams.set("wait", "true");
    const response = await fetch(url, {
      method: "POST",
      headers: {
        "content-type": "application/json",
        "user-agent": `DiscordBot (${new URL(siteUrl ?? NO_ADDRESS).origin}, ${manifest.version})`,
      },
      body: JSON.stringify({ content, allowed_mentions: { parse: [] }, flags: SUPPRESS_EMBEDS }),
      redirect: "manual",
      signal: AbortSignal.timeout(10 * SECOND_MS),
    });
    if (response.ok) {
      await response.body?.cancel().catch(() => {});
      return undefined;
    }
    const { status, headers } = response;
    const explanation = await explain(response);
    return {
      message: `Discord answered with HTTP ${status}.${explanation ? ` ${explanation}` : ""}`,
      canRecover: status === 429 || status >= 500,
      isGone: status === 404,
      retryAfterMs: retryAfterMs(headers.get("retry-after"), Date.now()),
    };
  } catch {
    const message = "Discord could not be reached.";
    return { message, canRecover: true, isGone: false, retryAfterMs: 0 };
  }
}

import { SECOND_MS } from "@/lib/core/time";
import { retryAfterMs } from "@/lib/sources/http";

export const MAX_MESSAGE_LENGTH = 2000;
const SUPPRESS_EMBEDS = 1 << 2;

export interface DeliveryFailure {
  /** Never quotes the URL. */
  message: string;
  canRecover: boolean;
  retryAfterMs: number;
}

export async function postToDiscord(
  url: string,
  content: string,
): Promise<DeliveryFailure | undefined> {
  try {
    const response = await fetch(url, {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: JSON.stringify({ content, allowed_mentions: { parse: [] }, flags: SUPPRESS_EMBEDS }),
      redirect: "manual",
      signal: AbortSignal.timeout(5 * SECOND_MS),
    });
    await response.body?.cancel();
    if (response.ok) return undefined;
    return {
      message: `Discord answered with HTTP ${response.status}.`,
      canRecover: response.status === 429 || response.status >= 500,
      retryAfterMs: retryAfterMs(response.headers.get("retry-after"), Date.now()),
    };
  } catch {
    return { message: "Discord could not be reached.", canRecover: true, retryAfterMs: 0 };
  }
}

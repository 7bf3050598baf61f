import { Refusal } from "@/lib/core/refusal";

const HOST = /^([\w.-]+|\[[0-9a-f:.]+\])(:\d+)?$/i;

const isHost = (text: string): boolean => HOST.test(text) && URL.canParse(`http://${text}`);

/** Each proxy on the way may add a value. The first is what the browser used. */
const firstOf = (list: string | null): string => list?.split(",")[0]?.trim() ?? "";

/** The scheme and host by which a request reached the site. Unreadable headers are passed over. */
export function reachedAt(headers: Pick<Headers, "get">): { scheme: string; host: string } {
  return {
    scheme: firstOf(headers.get("x-forwarded-proto")).toLowerCase() === "https" ? "https" : "http",
    host:
      [headers.get("x-forwarded-host"), headers.get("host")].map(firstOf).find(isHost) ??
      "localhost",
  };
}

/** Next.js answers 500 to a malformed escape before any route sees it. */
export function faultInAddress(target: string): Refusal | undefined {
  if (!target.includes("%")) return undefined;
  try {
    decodeURIComponent(target.split("?", 1)[0] ?? "");
    return undefined;
  } catch {
    return new Refusal("INVALID", "This address has a % that is not followed by a valid code.");
  }
}

import { MIN_PASSWORD_LENGTH } from "@/lib/access/accounts";
import type { App } from "@/lib/platform/app";
import type { Verdict } from "./verdict";

export function checkSettings({ config }: App): Verdict {
  if (config.ADMIN_PASSWORD && config.ADMIN_PASSWORD.length < MIN_PASSWORD_LENGTH)
    return ["note", "ADMIN_PASSWORD is short."];
  if (config.ROOT_URL?.startsWith("https") && config.TRUSTED_PROXIES === 0) {
    return ["note", "Behind a proxy, set TRUSTED_PROXIES, or all visitors share one rate limit."];
  }
  return ["ok", "All are valid."];
}

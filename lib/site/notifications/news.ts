import { DAY_MS, floorTime, MINUTE_MS } from "@/lib/core/time";
import type { App } from "@/lib/platform/app";
import { readDataVersions } from "@/lib/site/health";
import type { NoticeKind } from "./kinds";
import { newNotices } from "./outbox";
import type { DiscordSettings } from "./settings";

/** These come true by waiting. The others need a write, or a new day. */
const TIMED_KINDS: NoticeKind[] = ["rig", "upstream", "events"];
export const TIMED_EVERY_MS = 5 * MINUTE_MS;

/** For each kind, the state in which it last had nothing to say. Forgetting it only costs a look. */
const quietIn = new WeakMap<App, Map<NoticeKind, string>>();

/** Asked at every tick, so it works notices out only when something they depend on has moved. */
export async function hasNews(app: App, settings: DiscordSettings, now: Date): Promise<boolean> {
  const { league } = await readDataVersions(app);
  const stateOf = (kind: NoticeKind): string =>
    `${league} ${floorTime(now, TIMED_KINDS.includes(kind) ? TIMED_EVERY_MS : DAY_MS).getTime()}`;
  const quiet = quietIn.get(app) ?? new Map<NoticeKind, string>();
  quietIn.set(app, quiet);
  const enabled = settings.enabled.filter((kind) => quiet.get(kind) !== stateOf(kind));
  if (enabled.length === 0) return false;
  if ((await newNotices(app, { ...settings, enabled })).length > 0) return true;
  for (const kind of enabled) quiet.set(kind, stateOf(kind));
  return false;
}

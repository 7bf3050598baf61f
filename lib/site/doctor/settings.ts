import { MIN_PASSWORD_LENGTH } from "@/lib/access/accounts";
import type { Config } from "@/lib/core/config";
import type { Verdict } from "./verdict";

const FIRST_GUESSES =
  /pass(word|w0rd)?|p@ssw[o0]rd|admin(istrator)?|change_?me|letmein|welcome|secret|folding|league|qwerty(uiop)?|asdfgh(jkl)?|abcd?e?f?g?h?i?j?|0?1234?5?6?7?8?9?0?|(19|20)\d\d|[^\p{L}\d]/gu;

function weakness(user: string, password: string): string | undefined {
  if (password.length < MIN_PASSWORD_LENGTH)
    return `it has fewer than ${MIN_PASSWORD_LENGTH} characters`;
  const rest = password.toLowerCase().replaceAll(user.toLowerCase(), "").replace(FIRST_GUESSES, "");
  return new Set(rest).size < 4 ? "it is among the first that anyone would try" : undefined;
}

/** An account from the environment is not held to the rules of the forms, so it gets a warning. */
export function passwordWarnings(config: Config): string[] {
  return (["ADMIN", "READ_ONLY"] as const).flatMap((role) => {
    const password = config[`${role}_PASSWORD`];
    const reason = password && weakness(config[`${role}_USER`] ?? "", password);
    return reason ? [`${role}_PASSWORD is weak: ${reason}. Choose a few unrelated words.`] : [];
  });
}

/** `remarks` are those on how the settings were read. */
export function checkSettings(config: Config, remarks: Verdict[]): Verdict[] {
  const notes = passwordWarnings(config);
  if (config.ROOT_URL?.startsWith("https") && config.TRUSTED_PROXIES === 0)
    notes.push("Behind a proxy, set TRUSTED_PROXIES, or all visitors share one rate limit.");
  const verdicts = [...remarks, ...notes.map((note): Verdict => ["note", note])];
  return verdicts.length > 0 ? verdicts : [["ok", "All are valid."]];
}

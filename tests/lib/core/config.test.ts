import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { CONFIG_NAMES, parseConfig } from "@/lib/core/config";
import { passwordWarnings } from "@/lib/site/doctor/settings";

test.each([
  [{ PORT: "http" }, "PORT must be a whole number"],
  [{ COMPETITION_START_DAY: "29" }, "COMPETITION_START_DAY must be a whole number from 1 to 28"],
  [{ STATS_ENABLED: "maybe" }, "STATS_ENABLED must be true or false"],
  [{ STATS_URL_ROOT: "ftp://x" }, "STATS_URL_ROOT must be an http"],
  [{ ADMIN_USER: "root" }, "ADMIN_PASSWORD must be set along with ADMIN_USER"],
  [{ ENCRYPTION_KEY: "short" }, "ENCRYPTION_KEY must have at least 32"],
])("the setting %o is named as bad", (environment, message) =>
  expect(() => parseConfig(environment)).toThrow(message),
);

test("every setting is documented", () => {
  const docs = readFileSync("docs/settings.md", "utf8");
  expect(CONFIG_NAMES.filter((name) => !docs.includes(`\`${name}\``))).toEqual([]);
});

test.each([
  ["hunter2", true],
  ["Password123!", true],
  ["organiser2031", true],
  ["aaaaaaaaaaaaaaaa", true],
  ["1234567890", true],
  ["marmalade sky otter", false],
  ["7f3c9a61d20b84e5", false],
])("ADMIN_PASSWORD=%s is weak: %s", (ADMIN_PASSWORD, isWeak) =>
  expect(passwordWarnings(parseConfig({ ADMIN_USER: "Organiser", ADMIN_PASSWORD }))).toEqual(
    isWeak ? [expect.stringMatching(/^ADMIN_PASSWORD is weak/)] : [],
  ),
);

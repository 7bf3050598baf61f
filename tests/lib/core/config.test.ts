import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { CONFIG_NAMES, parseConfig } from "@/lib/core/config";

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

import { defineConfig } from "@playwright/test";
import { findBrowser } from "./tests/support/browser.ts";

export default defineConfig({
  testDir: "tests/browser",
  globalSetup: "./tests/support/postgres.ts",
  projects: [
    { name: "journeys", testIgnore: "every-page.spec.ts" },
    { name: "pages", testMatch: "every-page.spec.ts" },
  ],
  timeout: 180_000,
  expect: { timeout: 20_000 },
  workers: 2,
  reporter: "list",
  forbidOnly: true,
  use: {
    launchOptions: { executablePath: findBrowser() },
    actionTimeout: 20_000,
    screenshot: "only-on-failure",
  },
});

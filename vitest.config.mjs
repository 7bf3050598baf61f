import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const project = (name, testTimeout) => ({
  extends: true,
  test: { name, include: [`tests/${name}/**/*.test.ts`], testTimeout, hookTimeout: testTimeout },
});

export default defineConfig({
  resolve: { alias: { "@": fileURLToPath(new URL(".", import.meta.url)) } },
  test: {
    globalSetup: "tests/support/postgres.ts",
    // Far from UTC and off the hour, so that a rule that reads the local zone fails.
    env: { TZ: "Pacific/Chatham" },
    // One more than the cores, since tests of a server spend time waiting.
    maxWorkers: 3,
    // Each test owns its data, and loading the modules afresh for each file would take minutes.
    isolate: false,
    projects: [
      project("lib", 120_000),
      project("cli", 30_000),
      project("server", 240_000),
      project("simulations", 600_000),
      project("samples", 180_000),
      project("boinc", 180_000),
      project("deploy", 600_000),
      project("inngest", 300_000),
    ],
  },
});

import { defineConfig, globalIgnores } from "eslint/config";
import next from "eslint-config-next/core-web-vitals";
import typescript from "eslint-config-next/typescript";

const TESTS = ["tests/**", "bench/**"];
const SQL = ["drizzle-orm", "drizzle-orm/*", "postgres"];

/** Imports point one way: app, inngest, cli → lib → db. */
function layer(folder, forbiddenFolders, forbiddenPackages = []) {
  const message = `${folder}/ may not import this. See "Layout" in docs/architecture.md.`;
  const patterns = [{ regex: `^(@/|(\\.\\./)+)(${forbiddenFolders.join("|")})(/|$)`, message }];
  if (forbiddenPackages.length > 0) patterns.push({ group: forbiddenPackages, message });
  return {
    files: [`${folder}/**`],
    rules: { "no-restricted-imports": ["error", { patterns }] },
  };
}

export default defineConfig([
  globalIgnores([
    ".next/",
    "dist/",
    "public/",
    "bench/.baseline/",
    "next-env.d.ts",
    "test-results/",
    "playwright-report/",
  ]),
  next,
  typescript,
  {
    files: ["**/*.{ts,tsx}"],
    ignores: TESTS,
    rules: { "@typescript-eslint/explicit-module-boundary-types": "error" },
  },
  { rules: { "@typescript-eslint/no-unused-vars": ["error", { ignoreRestSiblings: true }] } },
  layer("app", ["db", "cli", "tests"], SQL),
  layer("components", ["app", "db", "cli", "inngest", "tests"], SQL),
  layer("inngest", ["app", "components", "db", "cli", "tests"], SQL),
  layer("cli", ["app", "components", "inngest", "tests"]),
  layer("lib", ["app", "components", "cli", "inngest", "tests"], ["next", "next/*", "react"]),
  layer("db", ["app", "components", "cli", "inngest", "lib", "tests"]),
]);

import { defineConfig, globalIgnores } from "eslint/config";
import next from "eslint-config-next/core-web-vitals";
import typescript from "eslint-config-next/typescript";

const TESTS = ["tests/**", "bench/**"];
const IMPURE_GLOBALS = [
  "fetch",
  "process",
  "console",
  "globalThis",
  "performance",
  "crypto",
  "setTimeout",
  "setInterval",
];
const IMPURE_CALLS = [
  "NewExpression[callee.name='Date'][arguments.length=0]",
  "MemberExpression[object.name='Date'][property.name='now']",
  "MemberExpression[object.name='Math'][property.name='random']",
];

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
  {
    // What needs no import. .dependency-cruiser.mjs has the rules for imports.
    files: ["lib/scoring/**"],
    rules: {
      "no-restricted-globals": ["error", ...IMPURE_GLOBALS],
      "no-restricted-syntax": [
        "error",
        ...IMPURE_CALLS.map((selector) => ({ selector, message: "Take it as an argument." })),
      ],
    },
  },
]);

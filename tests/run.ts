// `npm test`, `npm run test:samples -- FOLDER` and `npm run test:deploy`.
import { existsSync } from "node:fs";
import { ensureBuilt, run } from "@/cli/build.mjs";
import { resolveArgument } from "@/cli/runtime/files";
import { ensureBrowser } from "./support/browser";

const [suite, folder] = process.argv.slice(2);

function tool(...command) {
  console.log(`\n> ${command.join(" ")}`);
  return run("npm", ["exec", "--no", "--", ...command]);
}

if (suite === "samples") {
  if (!folder || !existsSync(resolveArgument(folder))) {
    console.error("Usage: npm run test:samples -- FOLDER");
    process.exit(2);
  }
  process.env.SAMPLES = resolveArgument(folder);
}

await ensureBuilt({ site: true });
if (suite) {
  await tool("vitest", "run", "--project", suite);
} else {
  ensureBrowser();
  await tool("prettier", "--check", ".");
  await tool("eslint", "--max-warnings", "0", ".");
  await tool(
    "depcruise",
    "app",
    "cli",
    "components",
    "db",
    "inngest",
    "lib",
    "instrumentation.ts",
    "proxy.ts",
  );
  await tool("knip");
  await tool("tsc");
  await tool("vitest", "run", "--project", "lib", "--project", "cli", "--project", "server");
  await tool("playwright", "test");
}

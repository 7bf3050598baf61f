// `npm test`, and the suites that `npm run test:NAME` runs by themselves.
import { existsSync } from "node:fs";
import { ensureBuilt, run } from "@/cli/build.mjs";
import { resolveArgument } from "@/cli/runtime/files";
import { ensureBrowser } from "./support/browser";

const [suite, folder] = process.argv.slice(2);

function tool(...command) {
  console.log(`\n> ${command.join(" ")}`);
  return run("npm", ["exec", "--no", "--", ...command]);
}

/** These run side by side, so each speaks only if it fails. */
async function check(...command) {
  await run("npm", ["exec", "--no", "--", ...command], { quiet: true });
  console.log(`Passed: ${command[0]}`);
}

if (suite === "samples") {
  if (!folder || !existsSync(resolveArgument(folder))) {
    console.error("Usage: npm run test:samples -- FOLDER");
    process.exit(2);
  }
  process.env.SAMPLES = resolveArgument(folder);
}

await ensureBuilt({ site: true });
if (suite === "pages") {
  ensureBrowser();
  await tool("playwright", "test", "--project", "pages");
} else if (suite) {
  await tool("vitest", "run", "--project", suite);
} else {
  ensureBrowser();
  const layered = "app cli components db inngest lib instrumentation.ts proxy.ts".split(" ");
  await Promise.all([
    check("prettier", "--check", "."),
    check("eslint", "--max-warnings", "0", "."),
    check("depcruise", ...layered),
    check("knip"),
    check("tsc"),
  ]);
  await tool("vitest", "run", "--project", "lib", "--project", "cli", "--project", "server");
  await tool("playwright", "test", "--project", "journeys");
}

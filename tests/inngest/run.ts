// `npm run test:inngest -- PATH_TO_INNGEST`
import { statSync } from "node:fs";
import { ensureBuilt, run } from "@/cli/build.mjs";
import { resolveArgument } from "@/cli/runtime/files";

const [binary, ...rest] = process.argv.slice(2);
if (!binary || !statSync(resolveArgument(binary), { throwIfNoEntry: false })?.isFile()) {
  console.error("Usage: npm run test:inngest -- PATH_TO_INNGEST (the `inngest` program)");
  process.exit(2);
}
process.env.TEST_INNGEST = resolveArgument(binary);

await ensureBuilt({ site: true });
await run("npm", ["exec", "--no", "--", "vitest", "run", "--project", "inngest", ...rest]);

import { execFile } from "node:child_process";
import { copyFileSync, mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "@/tests/support/postgres";

/** What the project's rules say of a tree with only these files. */
function violations(files) {
  const cwd = scratchFolder();
  for (const name of [".dependency-cruiser.mjs", "tsconfig.json"])
    copyFileSync(name, path.join(cwd, name));
  for (const [name, source] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(cwd, name)), { recursive: true });
    writeFileSync(path.join(cwd, name), source);
  }
  const cruiser = path.resolve("node_modules/dependency-cruiser/bin/dependency-cruise.mjs");
  return new Promise((resolve) =>
    execFile(process.execPath, [cruiser, "lib"], { cwd }, (_, output) =>
      resolve(output.match(/(?<=error\S* )[\w-]+(?=:)/g) ?? []),
    ),
  );
}

test("the layer rules catch an import upwards, sideways, in a cycle, or of I/O into scoring", async () => {
  const found = await violations({
    "lib/league/a.ts": 'import "@/lib/ledger/b"; export type A = 1;',
    "lib/sources/up.ts": 'import type { A } from "@/lib/league/a"; export type B = A;',
    "lib/rigs/sideways.ts": 'import "../access/c";',
    "lib/access/c.ts": "export {};",
    "lib/ledger/b.ts": 'import "./b2";',
    "lib/ledger/b2.ts": 'import "./b";',
    "lib/scoring/impure.ts": 'import "node:fs";',
  });
  expect(found.sort()).toEqual([
    "lib-rigs-imports-only-from-below",
    "lib-sources-imports-only-from-below",
    "no-cycle",
    "scoring-does-no-io",
  ]);
});

import { execFileSync, spawn } from "node:child_process";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { PACKAGE_ROOT } from "@/cli/runtime/paths";
import { freePort } from "@/cli/runtime/ports";
import { until } from "@/tests/support/server";

// Inside the project, so that it finds the same Next.js.
const FOLDER = path.join(PACKAGE_ROOT, "bench/.baseline");
const NEXT = path.join(PACKAGE_ROOT, "node_modules/next/dist/bin/next");

const BARE_SERVER = `
  import { readFileSync } from "node:fs";
  import { createServer } from "node:http";
  const [html, json] = ["page.html", "data.json"].map((file) => readFileSync(file));
  createServer((request, response) => response.end(request.url === "/" ? html : json)).listen(process.env.PORT, "127.0.0.1");`;

/** A fully static Next.js site and a bare node:http server, which send these bytes at / and /data. */
export async function startBaselines(html, json) {
  const files = {
    "page.html": html,
    "data.json": json,
    "bare.mjs": BARE_SERVER,
    "next.config.mjs": "export default {};",
    "app/layout.js": "export default ({ children }) => <html><body>{children}</body></html>;",
    "app/page.js": "export default () => null;",
    "app/data/route.js": `export const dynamic = "force-static"; export const GET = () => new Response(${JSON.stringify(json)});`,
  };
  mkdirSync(path.join(FOLDER, "app/data"), { recursive: true });
  for (const [name, content] of Object.entries(files))
    writeFileSync(path.join(FOLDER, name), content);
  execFileSync(process.execPath, [NEXT, "build"], { cwd: FOLDER, stdio: "pipe" });
  // Rendered by React, the same markup would be sent twice: as HTML and as its data.
  writeFileSync(path.join(FOLDER, ".next/server/app/index.html"), html);

  async function serve(...args) {
    const PORT = String(await freePort());
    const child = spawn(process.execPath, args, {
      cwd: FOLDER,
      env: { ...process.env, PORT },
      stdio: "ignore",
    });
    const url = `http://127.0.0.1:${PORT}`;
    await until(() =>
      fetch(url).then(
        async (response) => (await response.text()) === html,
        () => false,
      ),
    );
    return { url, child };
  }
  const [next, bare] = [await serve(NEXT, "start", "-H", "127.0.0.1"), await serve("bare.mjs")];
  const stop = () => (
    [next, bare].forEach(({ child }) => child.kill()),
    rmSync(FOLDER, { recursive: true })
  );
  return { next, bare, stop };
}

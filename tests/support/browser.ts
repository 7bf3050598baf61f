import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import path from "node:path";
import { chromium } from "@playwright/test";

export function findProgram(...names) {
  const folders = [...process.env.PATH.split(path.delimiter), "/usr/sbin"];
  return names.flatMap((name) => folders.map((folder) => path.join(folder, name))).find(existsSync);
}

export function findBrowser() {
  const candidates = [
    process.env.CHROMIUM_PATH,
    findProgram("chromium", "google-chrome"),
    chromium.executablePath(),
  ];
  return candidates.find((file) => file && existsSync(file));
}

export function ensureBrowser() {
  const attempt = (command) =>
    findBrowser() ?? spawnSync(command, { shell: true, stdio: "inherit" });
  if (process.getuid?.() === 0 && findProgram("apt-get")) {
    attempt("apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq chromium");
  }
  attempt("npm exec --no -- playwright install chromium");
  if (!findBrowser())
    throw new Error("No browser could be installed. Install Chromium, or set CHROMIUM_PATH.");
}

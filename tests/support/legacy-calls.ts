import { writeFileSync } from "node:fs";
import path from "node:path";
import { handleLegacyRequest } from "@/lib/legacy/api/handle";
import { importLegacyDump } from "@/lib/legacy/import/import";
import { basic } from "./server";

export function importDump(league, content, dryRun = false) {
  const file = path.join(league.folder, "dump");
  writeFileSync(file, content);
  return importLegacyDump(league.app, file, { dryRun, onProgress: () => {} });
}

/** Calls the folding-stats API without a server, by default as the admin. */
export async function callLegacy(league, method, pathname, body = undefined, headers = basic()) {
  const request = new Request(`http://site/folding${pathname}`, {
    method,
    headers: { "content-type": "application/json", ...headers },
    body: body && JSON.stringify(body),
  });
  const caller = { client: "test", origin: "http://site" };
  const response = await handleLegacyRequest(league.app, request, caller);
  const text = await response.text();
  return { status: response.status, text, body: text && JSON.parse(text) };
}

export const readLegacy = async (league, pathname) =>
  (await callLegacy(league, "GET", pathname, undefined, {})).body;

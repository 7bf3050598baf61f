import { once } from "node:events";
import http, { type IncomingMessage } from "node:http";
import https from "node:https";
import { SNAPSHOT_PATH } from "@/lib/rigs/limits";
import type { Snapshot } from "@/lib/rigs/snapshot";

const TIMEOUT_MS = 20_000;

export class TokenRefused extends Error {}

/** With node:http, because fetch alone would take a third of the reporter's memory. */
export async function postSnapshot(site: string, token: string, snapshot: Snapshot): Promise<void> {
  const request = (site.startsWith("https") ? https : http).request(site + SNAPSHOT_PATH, {
    method: "POST",
    headers: { authorization: `Bearer ${token}`, "content-type": "application/json" },
    signal: AbortSignal.timeout(TIMEOUT_MS),
    agent: false,
  });
  request.on("error", () => {}).end(JSON.stringify(snapshot));
  const [response] = (await once(request, "response")) as [IncomingMessage];
  const { statusCode, headers } = response;
  let reply = "";
  for await (const part of response) if ((reply += part).length > 2000) break;
  if (statusCode === 204) return;
  if (statusCode === 401)
    throw new TokenRefused(
      "The site does not know this rig token. Create a new one on its /me page, or for an event ask the organiser.",
    );
  const detail = headers.location
    ? `it moved to ${headers.location}`
    : /"error":"([^"]*)"/.exec(reply)?.[1];
  throw new Error(`the site answered with HTTP ${statusCode}${detail ? `: ${detail}` : ""}`);
}

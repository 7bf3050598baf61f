import { ReadableStream as WebStream } from "node:stream/web";
import { requestOrigin } from "@/app/_server/request";
import { PRIVATE_FILE } from "@/app/_server/responses";
import { route } from "@/app/_server/route";
import { currentActor } from "@/app/_server/session";
import { isRefusal } from "@/lib/core/refusal";
import { readLimited } from "@/lib/core/streams";
import { getApp } from "@/lib/platform/app";
import { downloadBackup, downloadKey } from "@/lib/site/backup/download";

/** Seconds, on Vercel: the most that its free plan allows. */
export const maxDuration = 300;

const MAX_FORM_BYTES = 4096;

async function isFromOwnPage({ headers }: Request): Promise<boolean> {
  const site = headers.get("sec-fetch-site");
  if (site) return site === "same-origin";
  const origin = headers.get("origin");
  if (!origin) return true;
  return URL.canParse(origin) && new URL(origin).host === new URL(await requestOrigin()).host;
}

function refuse(status: number, reason: string): Response {
  return new Response(reason, { status, headers: PRIVATE_FILE });
}

function seeOther(location: string): Response {
  return new Response(null, { status: 303, headers: { ...PRIVATE_FILE, location } });
}

function attachment(name: string, body: BodyInit): Response {
  return new Response(body, {
    headers: {
      ...PRIVATE_FILE,
      "content-type": "application/octet-stream",
      "content-disposition": `attachment; filename="${name}"`,
    },
  });
}

/** A route, because a server action cannot answer with a file. */
export const POST = route(async (request) => {
  const app = getApp();
  if (!(await isFromOwnPage(request))) return refuse(403, "Use the form under Admin, Backup.");
  const actor = await currentActor();
  if (actor.role === "visitor")
    return refuse(401, "Your session has expired. Sign in at /admin/backup, then try again.");
  if (actor.role !== "admin") return refuse(403, "Only an admin can do that.");
  const form = new URLSearchParams((await readLimited(request.body, MAX_FORM_BYTES))?.toString());
  const what = form.get("what");
  if (what !== "key" && what !== "backup") return refuse(400, "Ask for the backup or the key.");
  const password = form.get("password") ?? "";
  try {
    if (what === "key")
      return attachment("encryption-key", await downloadKey(app, actor, password));
    const { name, content } = await downloadBackup(app, actor, password);
    if (request.signal.aborted) content.destroy();
    request.signal.addEventListener("abort", () => content.destroy());
    // Readable.toWeb would read far ahead of a slow line.
    return attachment(name, WebStream.from(content) as ReadableStream);
  } catch (error) {
    if (!isRefusal(error)) throw error;
    const isGuided = request.headers.get("referer")?.includes("/admin/start/key");
    return seeOther(
      `${isGuided ? "/admin/start/key" : "/admin/backup"}?${what}=${error.code === "RATE_LIMITED" ? "limit" : "password"}`,
    );
  }
});

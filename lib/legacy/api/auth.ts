import { isUtf8 } from "node:buffer";
import { actorOf, signInAccount } from "@/lib/access/sign-in";
import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { HttpError } from "./route";

export function decodeBasic(header: string | null): { name: string; password: string } | undefined {
  const bytes = Buffer.from(
    /^Basic +([A-Za-z0-9+/]+={0,2})$/i.exec(header?.trim() ?? "")?.[1] ?? "",
    "base64",
  );
  // The Java client sends ISO-8859-1, curl sends UTF-8, and text in one is hardly ever valid in the other.
  const text = bytes.toString(isUtf8(bytes) ? "utf8" : "latin1");
  const colon = text.indexOf(":");
  return colon < 0 ? undefined : { name: text.slice(0, colon), password: text.slice(colon + 1) };
}

export async function adminFromBasic(
  app: App,
  client: string,
  header: string | null,
): Promise<Actor> {
  const given = decodeBasic(header);
  const actor = await actorOf(
    app,
    given && (await signInAccount(app, client, given.name, given.password)),
  );
  if (actor.role !== "admin") throw new HttpError(actor.role === "visitor" ? 401 : 403);
  return actor;
}

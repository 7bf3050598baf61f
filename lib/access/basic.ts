import { isUtf8 } from "node:buffer";
import { Refusal } from "@/lib/core/refusal";
import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { actorOf, signInAccount } from "./sign-in";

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

/** The admin that an Authorization header names, under the rate limit of signing in. */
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
  if (actor.role === "visitor")
    throw new Refusal(
      "UNAUTHENTICATED",
      "Give an admin's name and password as HTTP Basic credentials.",
    );
  if (actor.role !== "admin") throw new Refusal("FORBIDDEN", "This needs an admin account.");
  return actor;
}

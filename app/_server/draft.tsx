import { deflateRawSync, inflateRawSync } from "node:zlib";
import { cookies } from "next/headers";
import type { ReactNode } from "react";
import { z } from "zod";
import { RestoredDraft } from "@/components/forms/form";
import type { Draft } from "@/components/forms/state";
import { wasField } from "@/lib/core/edits";
import { currentPath } from "./next-internals";
import { currentActor } from "./session";

// Without JavaScript, a form is gone once its session has expired. A cookie carries what was typed
// through the sign-in, so that a visitor's post stores nothing on the server.

const COOKIE = "league-draft";
const KEPT_FOR_SECONDS = 15 * 60;
/** Browsers drop a cookie of over 4,096 bytes. */
const MAX_COOKIE_LENGTH = 3800;
const MAX_UNPACKED_BYTES = 100_000;
/** Above this, a text that was not changed is not worth its room. */
const SHORT_TEXT = 20;

const draftSchema = z.object({ path: z.string(), values: z.record(z.string(), z.string()) });

/** `values` holds no secret. */
export async function keepDraft(values: Record<string, string>): Promise<void> {
  const kept = { ...values };
  for (const [name, value] of Object.entries(values)) {
    if (value.length <= SHORT_TEXT || value !== values[wasField(name)]) continue;
    delete kept[name];
    delete kept[wasField(name)];
  }
  const packed = deflateRawSync(JSON.stringify({ path: currentPath(), values: kept })).toString(
    "base64url",
  );
  (await cookies()).set(COOKIE, packed.length <= MAX_COOKIE_LENGTH ? packed : "too-long", {
    httpOnly: true,
    sameSite: "strict",
    maxAge: KEPT_FOR_SECONDS,
  });
}

export async function dropDraft(): Promise<void> {
  const jar = await cookies();
  if (jar.has(COOKIE)) jar.delete(COOKIE);
}

export async function loadDraft(): Promise<Draft | "lost" | undefined> {
  const packed = (await cookies()).get(COOKIE)?.value;
  if (!packed) return undefined;
  try {
    const json = inflateRawSync(Buffer.from(packed, "base64url"), {
      maxOutputLength: MAX_UNPACKED_BYTES,
    });
    return draftSchema.parse(JSON.parse(json.toString()));
  } catch {
    return "lost";
  }
}

/** Gives the draft back to the form below that it came from. */
export async function WithDraft({ children }: { children: ReactNode }): Promise<ReactNode> {
  const draft = await loadDraft();
  const isFromHere =
    typeof draft === "object" &&
    draft.path === currentPath() &&
    (await currentActor()).role !== "visitor";
  return <RestoredDraft values={isFromHere ? draft.values : undefined}>{children}</RestoredDraft>;
}

import { randomUUID } from "node:crypto";
import { cookies } from "next/headers";
import type { ReactNode } from "react";
import { Toast } from "@/components/site/toast";
import { truncate } from "@/lib/core/format";

const COOKIE = "league-flash";

export async function setFlash(message: string): Promise<void> {
  (await cookies()).set(COOKIE, `${randomUUID()}|${truncate(message, 300)}`, {
    maxAge: 5,
    sameSite: "strict",
  });
}

export async function dropFlash(): Promise<void> {
  const jar = await cookies();
  if (jar.has(COOKIE)) jar.delete(COOKIE);
}

/** What the last action did. Only for pages that are never cached. */
export async function Flash(): Promise<ReactNode> {
  const [id, ...words] = (await cookies()).get(COOKIE)?.value.split("|") ?? [];
  return (
    <div role="status" className="absolute">
      {id && <Toast key={id} message={words.join("|")} cookie={COOKIE} />}
    </div>
  );
}

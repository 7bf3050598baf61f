import { useEffect, useState } from "react";
import { stored } from "@/components/ui/stored";

// "This is me" needs no sign-in. It stays in the browser, so that pages are the same for everyone.

export interface Me {
  id: number;
  /** 0 if they are in none. */
  teamId: number;
}

const me = stored("me");

export function useMe(): Me | null {
  const [, id, teamId] = /^(\d+) (\d+)$/.exec(me.use() ?? "") ?? [];
  return id ? { id: Number(id), teamId: Number(teamId) } : null;
}

export function setMe(person: Me | null): void {
  me.set(person && `${person.id} ${person.teamId}`);
}

export type Loaded<T> = { state: "waiting" | "failed" | "gone" } | { state: "ready"; data: T };

/** Public data about the reader, asked for again whenever `stamp` changes. A failure keeps the last. */
export function useMyData<T>(url: string | null, stamp: unknown): Loaded<T> {
  const [last, setLast] = useState<{ url: string; loaded: Loaded<T> }>();
  useEffect(() => {
    if (!url) return;
    const left = new AbortController();
    async function load(url: string): Promise<void> {
      const reply = await fetch(url, { signal: left.signal });
      if (!reply.ok && reply.status !== 404) throw new Error(`Status ${reply.status}`);
      setLast({
        url,
        loaded: reply.ok ? { state: "ready", data: await reply.json() } : { state: "gone" },
      });
    }
    load(url).catch(() => {
      if (!left.signal.aborted)
        setLast((kept) => (kept?.url === url ? kept : { url, loaded: { state: "failed" } }));
    });
    return () => left.abort();
  }, [url, stamp]);
  return last?.url === url ? last.loaded : { state: "waiting" };
}

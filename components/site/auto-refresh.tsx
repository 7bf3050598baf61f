"use client";

import { useRouter } from "next/navigation";
import { useEffect } from "react";

/** Reloads the page's data in place, while the tab is visible and the site is up. */
export function AutoRefresh({ seconds = 60 }: { seconds?: number }): null {
  const router = useRouter();
  useEffect(() => {
    async function refresh(): Promise<void> {
      if (document.hidden) return;
      // A refresh that fails would replace the standings with an error page.
      const health = await fetch("/api/health").catch(() => undefined);
      if (health?.ok) router.refresh();
    }
    const timer = setInterval(refresh, seconds * 1000);
    document.addEventListener("visibilitychange", refresh);
    return () => {
      clearInterval(timer);
      document.removeEventListener("visibilitychange", refresh);
    };
  }, [router, seconds]);
  return null;
}

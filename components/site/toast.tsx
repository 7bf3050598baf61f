"use client";

import { useEffect, useState, type ReactNode } from "react";

const SHOWN_FOR_MS = 8000;

/** Says what an action did, even when its form is gone afterwards. Give each message its own key. */
export function Toast({ message, cookie }: { message: string; cookie: string }): ReactNode {
  const [shown, setShown] = useState(true);
  useEffect(() => {
    document.cookie = `${cookie}=; path=/; max-age=0`;
    const hide = (): void => setShown(false);
    const timer = setTimeout(hide, SHOWN_FOR_MS);
    // Or "Saved" would stand beside the next form's refusal.
    document.addEventListener("submit", hide);
    return () => {
      clearTimeout(timer);
      document.removeEventListener("submit", hide);
    };
  }, [cookie]);
  return (
    shown && (
      <p className="pointer-events-none fixed inset-x-3 bottom-4 z-20 mx-auto w-fit max-w-xl rounded-xl bg-ink px-4 py-3 text-sm font-medium text-page shadow-lg">
        {message}
      </p>
    )
  );
}

"use client";
import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import { useHydrated } from "@/components/ui/time";

export const NOT_LOADED = {
  waiting: "Finding your place…",
  failed: "Your place could not be loaded. It is tried again every minute.",
};

interface PinButtonProps {
  name: string;
  isMe: boolean;
  /** The page that shows the pin. */
  home: string;
  setIsMe(isMe: boolean): void;
}

export function PinButton({ name, isMe, home, setIsMe }: PinButtonProps): ReactNode {
  const router = useRouter();
  if (!useHydrated()) return null;
  const words = isMe ? "Not me" : "This is me";
  function toggle(): void {
    setIsMe(!isMe);
    if (!isMe) router.push(home);
  }
  return (
    <button
      type="button"
      className="button shrink-0 px-3 whitespace-nowrap"
      aria-label={`${words}: ${name}`}
      onClick={toggle}
    >
      {words}
    </button>
  );
}

interface PinnedCardProps {
  /** Unknown until their place has loaded. */
  name: string | undefined;
  path: string;
  unpin(): void;
  children: ReactNode;
}

export function PinnedCard({ name = "Me", path, unpin, children }: PinnedCardProps): ReactNode {
  return (
    <section aria-label="Me" className="card space-y-2 border-accent px-4 py-3 text-sm sm:px-5">
      <div className="flex items-center justify-between gap-3">
        <a href={path} className="name truncate text-base">
          {name}
        </a>
        <button type="button" className="link -my-1 shrink-0 py-1 text-xs" onClick={unpin}>
          Not me
        </button>
      </div>
      {children}
    </section>
  );
}

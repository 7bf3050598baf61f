"use client";
import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import { useHydrated } from "@/components/ui/time";
import { type Me, setMe, useMe } from "./store";

/** Pins someone, and shows the home page, where the pin is. */
export function ThisIsMe({ person, name }: { person: Me; name: string }): ReactNode {
  const isMe = useMe()?.id === person.id;
  const router = useRouter();
  if (!useHydrated()) return null;
  const words = isMe ? "Not me" : "This is me";
  function toggle(): void {
    setMe(isMe ? null : person);
    if (!isMe) router.push("/");
  }
  return (
    <button
      type="button"
      className="button shrink-0 whitespace-nowrap"
      aria-label={`${words}: ${name}`}
      onClick={toggle}
    >
      {words}
    </button>
  );
}

"use client";
import type { ReactNode } from "react";
import { PinButton } from "./pinned";
import { type Me, setMe, useMe } from "./store";

export function ThisIsMe({ person, name }: { person: Me; name: string }): ReactNode {
  const isMe = useMe()?.id === person.id;
  return <PinButton name={name} isMe={isMe} home="/" setIsMe={(is) => setMe(is ? person : null)} />;
}

"use client";
import type { ReactNode } from "react";
import { useMe } from "./store";

/** Marks the reader and their team in every table, without the rows knowing of it. */
export function MyRows(): ReactNode {
  const me = useMe();
  if (!me) return null;
  const [mine, ours] = [`/participants/${me.id}`, `/teams/${me.teamId}`].map(
    (path) => `th .name[href="${path}"]`,
  );
  const label = "margin-left:.4em;font-size:.7rem;color:var(--color-accent);display:inline-block";
  return (
    <style>{`tr:has(${mine},${ours}){background:color-mix(in srgb,var(--color-accent-soft) 60%,transparent)}${mine}::after{content:"You";${label}}${ours}::after{content:"Yours";${label}}`}</style>
  );
}

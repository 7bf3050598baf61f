"use client";

import type { ReactNode } from "react";
import { useForm } from "@/components/forms/form";
import { Notice } from "@/components/ui/feedback";
import { count } from "@/lib/core/format";
import type { Totals } from "@/lib/scoring/totals";

function scrollTo(element: HTMLElement | null): void {
  element?.scrollIntoView({ block: "nearest" });
}

/** On a phone it lands below the fold. Without JavaScript, `autoFocus` brings it into view. */
export function CheckResult(): ReactNode {
  const { data } = useForm<Totals>();
  return (
    data && (
      <div ref={scrollTo} tabIndex={-1} autoFocus className="scroll-mb-4 outline-none">
        <Notice tone="good" role="status">
          {`They work: Folding@home shows ${count(data.units, "finished work unit")}. Now pick your hardware.`}
        </Notice>
      </div>
    )
  );
}

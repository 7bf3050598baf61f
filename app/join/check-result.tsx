"use client";

import type { ReactNode } from "react";
import { useForm } from "@/components/forms/form";
import { Notice } from "@/components/ui/feedback";
import { count } from "@/lib/core/format";
import type { Totals } from "@/lib/scoring/totals";

export function CheckResult(): ReactNode {
  const { data } = useForm<Totals>();
  return (
    data && (
      <Notice tone="good" role="status">
        {`They work: Folding@home shows ${count(data.units, "finished work unit")}. Now pick your hardware.`}
      </Notice>
    )
  );
}

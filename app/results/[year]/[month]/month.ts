import { notFound } from "next/navigation";
import { cache } from "react";
import type { PageProps } from "@/app/_server/request";
import { knownMonth } from "@/lib/ledger/opening";
import { getApp } from "@/lib/platform/app";
import type { Month } from "@/lib/scoring/calendar";

export type MonthProps = PageProps<{ year: string; month: string }>;

const monthAt = cache((text: string) => knownMonth(getApp(), text));

export async function monthOr404({ params }: MonthProps): Promise<Month> {
  const { year, month } = await params;
  return (await monthAt(`${year}-${month.padStart(2, "0")}`)) ?? notFound();
}

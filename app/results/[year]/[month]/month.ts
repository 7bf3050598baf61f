import { notFound } from "next/navigation";
import type { PageProps } from "@/app/_server/request";
import { knownMonth } from "@/lib/ledger/opening";
import { getApp } from "@/lib/platform/app";
import type { Month } from "@/lib/scoring/calendar";

export type MonthProps = PageProps<{ year: string; month: string }>;

export async function monthOr404({ params }: MonthProps): Promise<Month> {
  const { year, month } = await params;
  return (await knownMonth(getApp(), `${year}-${month.padStart(2, "0")}`)) ?? notFound();
}

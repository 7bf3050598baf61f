import { notFound } from "next/navigation";
import { parseId } from "@/lib/core/fields";
import { getApp, type App } from "@/lib/platform/app";

/** What an id in the address stands for, or the 404 page. */
export async function findOr404<T>(
  idText: string,
  find: (db: App["db"], id: number) => Promise<T | undefined>,
): Promise<T> {
  const id = parseId(idText);
  return (id && (await find(getApp().db, id))) || notFound();
}

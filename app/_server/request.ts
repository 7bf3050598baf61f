import { headers } from "next/headers";
import { cache } from "react";
import { getApp } from "@/lib/platform/app";
import { clientAddress } from "@/lib/platform/client-address";
import { loadSettings } from "@/lib/platform/settings/site";
import { reachedAt } from "@/lib/site/web/request-head";

export type Query = Record<string, string | undefined>;

export interface PageProps<Params = object> {
  params: Promise<Params>;
  searchParams: Promise<Record<string, string | string[] | undefined>>;
}

export interface RouteProps<Params> {
  params: Promise<Params>;
}

/** Each parameter's first value. */
export async function queryOf({ searchParams }: Pick<PageProps, "searchParams">): Promise<Query> {
  return Object.fromEntries(
    Object.entries(await searchParams).map(([name, value]) => [name, [value].flat()[0]]),
  );
}

export const siteSettings = cache(() => loadSettings(getApp()));

export async function callerAddress(): Promise<string> {
  return clientAddress((await headers()).get("x-forwarded-for"), getApp().config.TRUSTED_PROXIES);
}

/** The site's address as this request reached it. */
export async function requestOrigin(): Promise<string> {
  const { scheme, host } = reachedAt(await headers());
  return new URL(`${scheme}://${host}`).origin;
}

/** For links that leave the site. */
export async function siteOrigin(): Promise<string> {
  return (await siteSettings()).rootUrl ?? requestOrigin();
}

import { siteOrigin } from "@/app/_server/request";
import { PUBLIC_FILE } from "@/app/_server/responses";
import { route } from "@/app/_server/route";
import { getApp } from "@/lib/platform/app";
import { sitemapXml } from "@/lib/site/web/sitemap";

export const dynamic = "force-dynamic";

export const GET = route(
  async () =>
    new Response(await sitemapXml(getApp().db, await siteOrigin()), {
      headers: { ...PUBLIC_FILE, "content-type": "application/xml; charset=utf-8" },
    }),
);

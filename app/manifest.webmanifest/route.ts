import type { MetadataRoute } from "next";
import { SITE_DESCRIPTION } from "@/app/_server/metadata";
import { siteSettings } from "@/app/_server/request";
import { PUBLIC_FILE } from "@/app/_server/responses";
import { route } from "@/app/_server/route";
import { accentPalette } from "@/lib/core/accent";
import { iconOf } from "@/lib/site/face/logo-files";

export const dynamic = "force-dynamic";

export const GET = route(async () => {
  const { title, accent, logo } = await siteSettings();
  const manifest: MetadataRoute.Manifest = {
    id: "/",
    name: title,
    short_name: title,
    description: SITE_DESCRIPTION,
    start_url: "/",
    display: "standalone",
    background_color: "#ffffff",
    theme_color: accentPalette(accent).light.accent,
    icons: (["192", "512", "maskable"] as const).map((file) => {
      const { url, ...icon } = iconOf(file, logo);
      return { src: url, ...icon, purpose: file === "maskable" ? file : "any" };
    }),
  };
  return Response.json(manifest, {
    headers: { ...PUBLIC_FILE, "content-type": "application/manifest+json" },
  });
});

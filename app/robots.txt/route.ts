import { siteOrigin } from "@/app/_server/request";
import { PUBLIC_FILE } from "@/app/_server/responses";
import { route } from "@/app/_server/route";

export const dynamic = "force-dynamic";

/** Private pages, and those with more variants than a crawler should try. */
const DISALLOWED = ["/admin", "/me", "/*?day=", "/compare?"];

export const GET = route(async () => {
  const lines = [
    "User-agent: *",
    ...DISALLOWED.map((path) => `Disallow: ${path}`),
    "",
    `Sitemap: ${await siteOrigin()}/sitemap.xml\n`,
  ];
  return new Response(lines.join("\n"), {
    headers: { ...PUBLIC_FILE, "content-type": "text/plain; charset=utf-8" },
  });
});

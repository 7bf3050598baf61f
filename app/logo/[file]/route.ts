import type { RouteProps } from "@/app/_server/request";
import { missing } from "@/app/_server/responses";
import { route } from "@/app/_server/route";
import { getApp } from "@/lib/platform/app";
import { findLogoFile } from "@/lib/site/face/logo";
import { LOGO_FILE_NAMES, logoPath } from "@/lib/site/face/logo-files";
import { CDN_HEADER } from "@/lib/site/web/public-responses";

const YEAR = "max-age=31536000";

function sendTo(location: string): Response {
  return new Response(null, { status: 307, headers: { location, "cache-control": "no-cache" } });
}

/** An address with the present version never changes its picture. Any other leads to that one. */
export const GET = route(async (request, { params }: RouteProps<{ file: string }>) => {
  const { file: name } = await params;
  const file = LOGO_FILE_NAMES.find((known) => `${known}.png` === name);
  if (!file) return missing("The logo has no picture of that name.");
  const stored = await findLogoFile(getApp().db, file);
  if (!stored) return sendTo(logoPath(file, null));
  if (new URL(request.url).searchParams.get("v") !== stored.version)
    return sendTo(logoPath(file, stored));
  return new Response(stored.png, {
    headers: {
      "content-type": "image/png",
      "cache-control": `public, ${YEAR}, immutable`,
      [CDN_HEADER]: YEAR,
    },
  });
});

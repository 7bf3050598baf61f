import type { Metadata } from "next";
import { headers } from "next/headers";
import { PREVIEW_SIZE } from "@/components/sharing/images";
import type { Logo } from "@/lib/platform/settings/schema";
import { iconOf } from "@/lib/site/face/logo-files";
import { CANONICAL_HEADER } from "@/lib/site/web/canonical";

export const SITE_DESCRIPTION =
  "A monthly Folding@home team competition, with handicaps so that any GPU can win.";

/** A page's title, and the card that chat apps and forums show for a link to it. */
export function withPreview(title: string, image: string): Metadata {
  return { title, openGraph: { title, images: [{ url: image, ...PREVIEW_SIZE }] } };
}

/** The layout gives it to every page. One that sets `alternates` itself must repeat it. */
export async function canonicalPath(): Promise<string | undefined> {
  return (await headers()).get(CANONICAL_HEADER) || undefined;
}

export function siteIcons(logo: Logo | null): Metadata["icons"] {
  return {
    icon: logo ? [iconOf("favicon", logo), iconOf("192", logo)] : "/icon.svg",
    apple: iconOf("apple", logo),
  };
}

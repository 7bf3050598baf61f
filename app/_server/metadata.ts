import type { Metadata } from "next";
import { PREVIEW_SIZE } from "@/components/sharing/images";

/** A page's title, and the card that chat apps and forums show for a link to it. */
export function withPreview(title: string, image: string): Metadata {
  return { title, openGraph: { title, images: [{ url: image, ...PREVIEW_SIZE }] } };
}

import type { Metadata } from "next";
import type { ReactNode } from "react";
import { PREVIEW_SIZE } from "@/components/sharing/images";
import { SiteFrame } from "@/components/site/frame";
import { getApp } from "@/lib/platform/app";
import { DEFAULT_SETTINGS, type Settings } from "@/lib/platform/settings/schema";
import { requestOrigin, siteSettings } from "./_server/request";
import "./globals.css";

// Every page is rendered on request; lib/site/web/public-responses.ts says which are kept.
export const dynamic = "force-dynamic";

/** The frame must stand even while the database is down, to hold the page that says so. */
function frameSettings(): Promise<Settings> {
  return siteSettings().catch(() => DEFAULT_SETTINGS);
}

export async function generateMetadata(): Promise<Metadata> {
  const { title, rootUrl } = await frameSettings();
  return {
    metadataBase: new URL(rootUrl ?? (await requestOrigin())),
    title: { default: title, template: `%s · ${title}` },
    description: "A monthly Folding@home team competition, with handicaps so that any GPU can win.",
    icons: "/icon.svg",
    openGraph: { siteName: title, images: [{ url: "/preview.png", ...PREVIEW_SIZE }] },
    twitter: { card: "summary_large_image" },
  };
}

export default async function RootLayout({
  children,
}: {
  children: ReactNode;
}): Promise<ReactNode> {
  return (
    <html lang="en">
      <body>
        <SiteFrame settings={await frameSettings()} demo={getApp().config.DEMO_MODE}>
          {children}
        </SiteFrame>
      </body>
    </html>
  );
}

import type { Metadata, Viewport } from "next";
import { cache, type ReactNode } from "react";
import { PREVIEW_SIZE } from "@/components/sharing/images";
import { SiteFrame } from "@/components/site/frame";
import { accentCss } from "@/lib/core/accent";
import type { SiteEvent } from "@/lib/events/event";
import { loadSiteKind, type SiteKind } from "@/lib/events/on-show";
import { eventPath } from "@/lib/events/paths";
import { describeDates } from "@/lib/events/words";
import { getApp } from "@/lib/platform/app";
import { DEFAULT_SETTINGS, type Settings } from "@/lib/platform/settings/schema";
import { canonicalPath, SITE_DESCRIPTION, siteIcons } from "./_server/metadata";
import { requestOrigin, siteSettings } from "./_server/request";
import { featuredEvents } from "./events/lookup";
import "./globals.css";

// Every page is rendered on request; lib/site/web/public-responses.ts says which are kept.
export const dynamic = "force-dynamic";

/** A phone's own bars take the colour of our header. */
export const viewport: Viewport = {
  themeColor: [
    { media: "(prefers-color-scheme: light)", color: "#ffffff" },
    { media: "(prefers-color-scheme: dark)", color: "#121a29" },
  ],
};

/** The frame must stand even while the database is down, to hold the page that says so. */
function frameSettings(): Promise<Settings> {
  return siteSettings().catch(() => DEFAULT_SETTINGS);
}

const siteKind = cache((): Promise<SiteKind> => loadSiteKind(getApp().db).catch(() => "league"));

/** A link to a site without a league shows its event. */
async function featuredEvent(): Promise<SiteEvent | undefined> {
  if ((await siteKind()) !== "events") return undefined;
  return (await featuredEvents().catch(() => []))[0];
}

export async function generateMetadata(): Promise<Metadata> {
  const [{ title, rootUrl, logo }, event] = await Promise.all([frameSettings(), featuredEvent()]);
  const image = event ? eventPath(event, "preview.png") : "/preview.png";
  return {
    metadataBase: new URL(rootUrl ?? (await requestOrigin())),
    title: { default: title, template: `%s · ${title}` },
    description: event ? `${event.name}, ${describeDates(event)}.` : SITE_DESCRIPTION,
    alternates: { canonical: await canonicalPath() },
    icons: siteIcons(logo),
    manifest: "/manifest.webmanifest",
    openGraph: { siteName: title, images: [{ url: image, ...PREVIEW_SIZE }] },
    twitter: { card: "summary_large_image" },
  };
}

export default async function RootLayout({
  children,
}: {
  children: ReactNode;
}): Promise<ReactNode> {
  const [{ accent, title, logo, forumLink, contactName, contactEmail, applicationsOpen }, runs] =
    await Promise.all([frameSettings(), siteKind()]);
  const settings = { title, logo, forumLink, contactName, contactEmail, applicationsOpen };
  return (
    <html lang="en">
      <body>
        {accent && <style>{accentCss(accent)}</style>}
        <SiteFrame settings={settings} runs={runs} demo={getApp().config.DEMO_MODE}>
          {children}
        </SiteFrame>
      </body>
    </html>
  );
}

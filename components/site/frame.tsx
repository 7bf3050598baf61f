"use client";

// So that it is drawn once and not sent with each page and refresh.
import type { ReactNode } from "react";
import { SiteLogo } from "@/components/face/site-logo";
import { Link, OutsideLink } from "@/components/ui/link";
import { ZoneSwitch } from "@/components/ui/time";
import type { SiteKind } from "@/lib/events/on-show";
import type { Settings } from "@/lib/platform/settings/schema";
import { MyRows } from "@/components/me/my-rows";
import { Nav, type NavItem } from "./nav";

const PAGES = [
  { href: "/", label: "Today" },
  { href: "/standings", label: "Standings" },
  { href: "/teams", label: "Teams" },
  { href: "/feed", label: "News" },
  { href: "/live", label: "Live" },
];
const MORE_PAGES = [
  { href: "/results", label: "Past results" },
  { href: "/championship", label: "Championship" },
  { href: "/compare", label: "Compare" },
  { href: "/hardware", label: "Hardware" },
  { href: "/rules", label: "Rules" },
];

const EVENTS = { href: "/events", label: "Events", alsoUnder: "/series" };

/** A phone's menu has room for five. */
const MENUS: Record<SiteKind, { items: NavItem[]; more?: NavItem[] }> = {
  league: { items: PAGES, more: MORE_PAGES },
  both: { items: [...PAGES.slice(0, -1), EVENTS], more: [...PAGES.slice(-1), ...MORE_PAGES] },
  events: { items: [...PAGES.slice(0, 1), EVENTS] },
};

const WIDTH = "mx-auto w-full max-w-7xl px-3 sm:px-6";

export function SiteFrame({
  settings,
  runs,
  demo,
  children,
}: {
  /** All of these reach the browser, so give no others. */
  settings: Pick<
    Settings,
    "title" | "logo" | "forumLink" | "contactName" | "contactEmail" | "applicationsOpen"
  >;
  runs: SiteKind;
  demo: boolean;
  children: ReactNode;
}): ReactNode {
  const { title, forumLink, contactName, contactEmail, applicationsOpen } = settings;
  const hasLeague = runs !== "events";
  return (
    <div className="flex min-h-dvh flex-col">
      <header className="border-b border-line bg-card">
        <a href="#content" className="link sr-only focus:not-sr-only">
          Skip to content
        </a>
        {demo && (
          <p className="bg-warn-soft px-3 py-1.5 text-center text-xs font-medium text-warn">
            Demo: every team, person and point here is simulated.
          </p>
        )}
        <div
          className={`${WIDTH} flex flex-wrap items-center gap-x-4 gap-y-0.5 py-1.5 lg:gap-x-8 lg:py-2`}
        >
          <Link
            href="/"
            className="flex min-w-0 flex-1 items-center gap-2 py-1 font-bold tracking-tight lg:max-w-xs lg:flex-none"
          >
            <SiteLogo logo={settings.logo} />
            <span className="truncate">{title}</span>
          </Link>
          <div
            className={
              hasLeague
                ? "order-last w-full max-sm:[&_.tab]:px-1.5 max-sm:[&_nav]:mx-0 max-sm:[&_nav]:justify-between lg:order-none lg:w-auto lg:flex-1"
                : "lg:flex-1"
            }
          >
            <Nav label="Main" {...MENUS[runs]} />
          </div>
          {hasLeague && (
            <>
              <a href="/search" aria-label="Search" className="tab -mr-2.5 lg:-mr-6">
                <svg
                  aria-hidden
                  viewBox="0 0 24 24"
                  className="size-5 fill-none stroke-current stroke-2"
                >
                  <circle cx="11" cy="11" r="7" />
                  <path d="m21 21-5-5" />
                </svg>
              </a>
              <Nav
                label="Taking part"
                items={[
                  ...(applicationsOpen ? [{ href: "/join", label: "Join" }] : []),
                  { href: "/me", label: "My entry" },
                ]}
              />
            </>
          )}
        </div>
      </header>
      <main id="content" className={`${WIDTH} grow space-y-4 py-3 sm:space-y-5 sm:py-6`}>
        {children}
      </main>
      <footer className="border-t border-line bg-card text-sm text-muted">
        <div className={`${WIDTH} space-y-3 py-6`}>
          <p className="flex flex-wrap gap-x-5 gap-y-2">
            {forumLink && <OutsideLink href={forumLink}>Forum</OutsideLink>}
            {contactEmail ? (
              <OutsideLink href={`mailto:${contactEmail}`}>Contact {contactName}</OutsideLink>
            ) : (
              contactName && <span>Run by {contactName}</span>
            )}
            {hasLeague && <Link href="/requests">Requests</Link>}
            <Link href="/api-docs">API</Link>
            <Link href="/admin">Admin</Link>
          </p>
          <p>
            Points come from{" "}
            <a className="link" href="https://foldingathome.org">
              Folding@home
            </a>
            {runs !== "league" && ", or an event’s own project"}
            {hasLeague && (
              <>
                . GPU averages are by{" "}
                <a className="link" href="https://folding.lar.systems">
                  LARS (folding.lar.systems)
                </a>
              </>
            )}
            . <ZoneSwitch />
          </p>
        </div>
      </footer>
      <MyRows />
    </div>
  );
}

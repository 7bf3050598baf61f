import type { ReactNode } from "react";
import { SiteLogo } from "@/components/face/site-logo";
import { Link, OutsideLink } from "@/components/ui/link";
import { ZoneSwitch } from "@/components/ui/time";
import type { Settings } from "@/lib/platform/settings/schema";
import { Nav } from "./nav";

const PAGES = [
  { href: "/", label: "Standings" },
  { href: "/live", label: "Live" },
  { href: "/compare", label: "Compare" },
  { href: "/results", label: "Results" },
  { href: "/hardware", label: "Hardware" },
  { href: "/rules", label: "Rules" },
];

const WIDTH = "mx-auto w-full max-w-7xl px-3 sm:px-6";

export function SiteFrame({
  settings,
  demo,
  children,
}: {
  settings: Settings;
  demo: boolean;
  children: ReactNode;
}): ReactNode {
  const { title, forumLink, contactName, contactEmail, applicationsOpen } = settings;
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
        <div className={`${WIDTH} flex flex-wrap items-center gap-x-8 gap-y-1 py-2`}>
          <Link
            href="/"
            className="flex min-w-0 flex-1 items-center gap-2 py-1 font-bold tracking-tight lg:max-w-xs lg:flex-none"
          >
            <SiteLogo logo={settings.logo} />
            <span className="truncate">{title}</span>
          </Link>
          <div className="order-last w-full max-sm:[&_a]:px-1 max-sm:[&_a]:text-[0.8rem] max-sm:[&_nav]:mx-0 max-sm:[&_nav]:justify-between lg:order-none lg:w-auto lg:flex-1">
            <Nav label="Main" items={PAGES} />
          </div>
          <Nav
            label="Taking part"
            items={[
              ...(applicationsOpen ? [{ href: "/join", label: "Join" }] : []),
              { href: "/me", label: "My entry" },
            ]}
          />
        </div>
      </header>
      <main id="content" className={`${WIDTH} grow space-y-4 py-5 sm:space-y-5 sm:py-8`}>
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
            <Link href="/requests">Requests</Link>
            <Link href="/api-docs">API</Link>
            <Link href="/admin">Admin</Link>
          </p>
          <p>
            Points come from{" "}
            <a className="link" href="https://foldingathome.org">
              Folding@home
            </a>
            . GPU averages are by{" "}
            <a className="link" href="https://folding.lar.systems">
              LARS (folding.lar.systems)
            </a>
            . <ZoneSwitch />
          </p>
        </div>
      </footer>
    </div>
  );
}

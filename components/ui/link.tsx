import NextLink from "next/link";
import type { ComponentProps, ReactNode } from "react";

/** No prefetching: a leaderboard has hundreds of links, and phones pay for each. */
export function Link({ className = "link", ...props }: ComponentProps<typeof NextLink>): ReactNode {
  return <NextLink prefetch={false} className={className} {...props} />;
}

/** To an address that someone typed in. */
export function OutsideLink({ href, children }: { href: string; children: ReactNode }): ReactNode {
  return (
    <a href={href} rel="nofollow noopener ugc" className="link">
      {children}
    </a>
  );
}

/** Names link with a plain anchor: a page has hundreds, and none then needs hydrating. */
export function NameLink({
  kind,
  id,
  children,
}: {
  kind: "team" | "participant";
  id: number;
  children: string;
}): ReactNode {
  return (
    <a href={`/${kind}s/${id}`} className="name">
      {children}
    </a>
  );
}

/** In a card's corner, to the whole of what the card shows the top of. */
export function MoreLink({
  href,
  children,
  about,
}: {
  href: string;
  children: string;
  about?: string;
}): ReactNode {
  return (
    <a href={href} className="more" aria-label={about && `${children} in ${about}`}>
      {children}
    </a>
  );
}

"use client";
import { usePathname } from "next/navigation";
import type { ReactNode } from "react";
import { Link } from "@/components/ui/link";

export interface NavItem {
  href: string;
  label: string;
  count?: number;
  /** Another folder of pages that belongs to it. */
  alsoUnder?: string;
}

/** `more` are in a menu at the end. */
export function Nav({
  label,
  items,
  more = [],
}: {
  label: string;
  items: NavItem[];
  more?: NavItem[];
}): ReactNode {
  const pathname = usePathname();
  const isUnder = (folder: string): boolean => pathname.startsWith(`${folder}/`);
  const current = [...items, ...more].findLast(
    ({ href, alsoUnder }) =>
      pathname === href ||
      (href !== "/admin" && isUnder(href)) ||
      (alsoUnder && isUnder(alsoUnder)),
  );
  const link = (item: NavItem): ReactNode => (
    <Link
      key={item.href}
      href={item.href}
      aria-current={item === current ? "page" : undefined}
      className="tab"
    >
      {item.label}
      {item.count ? (
        <span className="tag ml-1.5 bg-warn-soft py-0 text-warn">{item.count}</span>
      ) : null}
    </Link>
  );
  return (
    <nav aria-label={label} className="-mx-2 flex flex-wrap gap-y-1 text-sm">
      {items.map(link)}
      {more.length > 0 && (
        // The key closes it on the next page.
        <details
          key={pathname}
          className="relative"
          onBlur={({ currentTarget, relatedTarget }) =>
            relatedTarget && !currentTarget.contains(relatedTarget) && (currentTarget.open = false)
          }
        >
          <summary
            className={`tab block list-none after:content-['_▾'] ${current && more.includes(current) ? "text-accent" : ""}`}
          >
            More
          </summary>
          <div className="card absolute right-0 z-20 mt-1 flex w-44 flex-col p-1.5 shadow-lg">
            {more.map(link)}
          </div>
        </details>
      )}
    </nav>
  );
}

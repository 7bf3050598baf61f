"use client";

import { usePathname } from "next/navigation";
import type { ReactNode } from "react";
import { Link } from "@/components/ui/link";

export interface NavItem {
  href: string;
  label: string;
  count?: number;
}

export function Nav({ label, items }: { label: string; items: NavItem[] }): ReactNode {
  const pathname = usePathname();
  const current = items.findLast(
    ({ href }) => pathname === href || pathname.startsWith(`${href}/`),
  );
  return (
    <nav aria-label={label} className="-mx-2 flex flex-wrap gap-y-1 text-sm">
      {items.map((item) => (
        <Link
          key={item.href}
          href={item.href}
          aria-current={item === current ? "page" : undefined}
          className="rounded-lg px-2 py-2 font-medium text-muted hover:text-ink aria-[current]:bg-accent-soft aria-[current]:text-accent sm:px-3"
        >
          {item.label}
          {item.count ? (
            <span className="tag ml-1.5 bg-warn-soft py-0 text-warn">{item.count}</span>
          ) : null}
        </Link>
      ))}
    </nav>
  );
}

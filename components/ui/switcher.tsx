import type { ReactNode } from "react";
import { Link } from "./link";

export interface Choice {
  label: string;
  href: string;
  current?: boolean;
}

/** Tabs that are links, so that each view has an address. */
export function Switcher({ label, choices }: { label: string; choices: Choice[] }): ReactNode {
  return (
    <div
      role="group"
      aria-label={label}
      className="inline-flex flex-wrap gap-0.5 rounded-lg bg-sunken p-0.5 text-sm"
    >
      {choices.map(({ label, href, current }) => (
        <Link
          key={label}
          href={href}
          scroll={false}
          rel="nofollow"
          aria-current={current ? "true" : undefined}
          className="rounded-md px-3 py-1.5 font-medium text-muted hover:text-ink aria-[current]:bg-card aria-[current]:text-ink aria-[current]:shadow-xs"
        >
          {label}
        </Link>
      ))}
    </div>
  );
}

/** A path with the parameters that have a value. */
export function withQuery(
  path: string,
  query: Record<string, string | number | undefined>,
): string {
  const given = Object.entries(query).flatMap(([name, value]) =>
    value ? [[name, String(value)]] : [],
  );
  return given.length > 0 ? `${path}?${new URLSearchParams(given)}` : path;
}

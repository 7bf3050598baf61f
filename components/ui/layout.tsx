import clsx from "clsx";
import type { ReactNode } from "react";

interface PageHeaderProps {
  title: ReactNode;
  eyebrow?: ReactNode;
  emblem?: ReactNode;
  children?: ReactNode;
  actions?: ReactNode;
}

export function PageHeader({
  title,
  eyebrow,
  emblem,
  children,
  actions,
}: PageHeaderProps): ReactNode {
  return (
    <div className="flex flex-wrap items-end justify-between gap-x-6 gap-y-3">
      <div className="min-w-0 space-y-1">
        {eyebrow && <p className="text-sm font-semibold text-accent">{eyebrow}</p>}
        <h1 className="flex items-center gap-3 text-2xl font-bold tracking-tight sm:text-3xl">
          {emblem}
          <bdi>{title}</bdi>
        </h1>
        {children && <div className="max-w-3xl text-sm text-muted">{children}</div>}
      </div>
      {actions && <div className="flex flex-wrap items-center gap-2">{actions}</div>}
    </div>
  );
}

interface CardProps {
  title?: ReactNode;
  hint?: ReactNode;
  actions?: ReactNode;
  /** For a table, which brings its own padding. */
  flush?: boolean;
  id?: string;
  level?: 2 | 3;
  children: ReactNode;
}

export function Card({
  title,
  hint,
  actions,
  flush,
  id,
  level = 2,
  children,
}: CardProps): ReactNode {
  const Heading = level === 2 ? "h2" : "h3";
  return (
    <section id={id} className={clsx("card", flush && "overflow-hidden")}>
      {title && (
        <div className="card-head">
          <div className="min-w-0">
            <Heading className="font-semibold">{title}</Heading>
            {hint && <p className="mt-0.5 text-sm text-muted">{hint}</p>}
          </div>
          {actions}
        </div>
      )}
      <div className={flush ? "pt-2" : "space-y-4 p-4 sm:px-5"}>{children}</div>
    </section>
  );
}

export function Columns({
  count = 2,
  children,
}: {
  count?: 2 | 3;
  children: ReactNode;
}): ReactNode {
  return (
    <div
      className={clsx(
        "grid grid-cols-1 items-start gap-4 md:grid-cols-2",
        count === 3 && "xl:grid-cols-3",
      )}
    >
      {children}
    </div>
  );
}

export function Section({
  title,
  id,
  children,
}: {
  title: string;
  id?: string;
  children: ReactNode;
}): ReactNode {
  return (
    <section id={id} className="space-y-3 pt-2">
      <h2 className="text-lg font-bold tracking-tight">{title}</h2>
      {children}
    </section>
  );
}

/** For a page that is one short form or list. */
export function Narrow({ children }: { children: ReactNode }): ReactNode {
  return <div className="mx-auto w-full max-w-xl space-y-5">{children}</div>;
}

export function Empty({ children }: { children: ReactNode }): ReactNode {
  return <p className="px-4 py-6 text-center text-sm text-muted">{children}</p>;
}

export function Disclosure({
  summary,
  children,
}: {
  summary: ReactNode;
  children: ReactNode;
}): ReactNode {
  return (
    <details>
      <summary className="w-fit py-1 text-sm font-semibold text-accent">{summary}</summary>
      <div className="space-y-3 pt-2">{children}</div>
    </details>
  );
}

/** A table that may be wider than a phone scrolls inside this, by keyboard too. */
export function Scroller({ label, children }: { label: string; children: ReactNode }): ReactNode {
  return (
    <div role="group" aria-label={label} tabIndex={0} className="relative overflow-x-auto">
      {children}
    </div>
  );
}

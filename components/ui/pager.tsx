import type { ReactNode } from "react";
import { formatNumber } from "@/lib/core/format";
import type { PagePlace } from "@/lib/core/pages";

/** The first and last page, and those around this one. `hrefOf` gets no number for the first. */
export function Pager({
  page: { number, count },
  hrefOf,
  label = "Pages",
}: {
  page: PagePlace;
  /** Needed where a page has two. */
  label?: string;
  hrefOf(page: number | undefined): string;
}): ReactNode {
  if (count < 2) return null;
  const near = [1, number - 1, number, number + 1, count];
  const shown = [...new Set(near)].filter((page) => page >= 1 && page <= count);
  const link = (page: number): string => hrefOf(page === 1 ? undefined : page);
  return (
    <nav aria-label={label} className="flex flex-wrap items-center justify-center gap-1.5">
      {shown.map((page, index) => [
        page > (shown[index - 1] ?? 0) + 1 && (
          <span key={-page} className="text-muted">
            …
          </span>
        ),
        <a
          key={page}
          href={link(page)}
          aria-label={`Page ${page}`}
          aria-current={page === number ? "page" : undefined}
          className={page === number ? "button button-primary px-3.5" : "button px-3.5"}
        >
          {formatNumber(page)}
        </a>,
      ])}
      {number < count && (
        <a href={link(number + 1)} rel="next" className="button">
          Next
        </a>
      )}
    </nav>
  );
}

import type { ReactNode } from "react";
import { Link } from "@/components/ui/link";

interface PageTurnerProps {
  page: number;
  hasNext: boolean;
  hrefOf(page: number): string;
  labels?: [previous: string, next: string];
}

/** Back and forth through a list whose length need not be known. */
export function PageTurner({
  page,
  hasNext,
  hrefOf,
  labels: [previous, next] = ["Previous", "Next"],
}: PageTurnerProps): ReactNode {
  if (page === 1 && !hasNext) return null;
  return (
    <nav aria-label="More of this list" className="grid grid-cols-3 items-center text-sm">
      {page > 1 && (
        <Link href={hrefOf(page - 1)} rel="prev" className="button justify-self-start">
          {previous}
        </Link>
      )}
      <span className="col-start-2 text-center text-muted">Page {page}</span>
      {hasNext && (
        <Link href={hrefOf(page + 1)} rel="next" className="button justify-self-end">
          {next}
        </Link>
      )}
    </nav>
  );
}

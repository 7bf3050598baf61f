import type { ReactNode } from "react";
import type { PagePlace } from "@/lib/core/page-of";
import { Link } from "./link";

interface PageLinksProps extends PagePlace {
  /** Unique on the page. */
  label: string;
  hrefOf(page: number): string;
}

/** Two links, however many pages there are. */
export function PageLinks({ label, page, pages, hrefOf }: PageLinksProps): ReactNode {
  if (pages === 1) return null;
  return (
    <nav aria-label={label} className="grid grid-cols-[1fr_auto_1fr] items-center gap-3 text-sm">
      {page > 1 && (
        <Link href={hrefOf(page - 1)} rel="prev" className="button justify-self-end">
          Previous
        </Link>
      )}
      <span className="col-start-2 text-muted tabular-nums">{`Page ${page} of ${pages}`}</span>
      {page < pages && (
        <Link href={hrefOf(page + 1)} rel="next" className="button justify-self-start">
          Next
        </Link>
      )}
    </nav>
  );
}

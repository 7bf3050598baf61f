import type { ReactNode } from "react";
import { Narrow, PageHeader } from "@/components/ui/layout";
import { Link } from "@/components/ui/link";

export default function NotFound(): ReactNode {
  return (
    <Narrow>
      <PageHeader eyebrow="404" title="Nothing here">
        No team, participant or page has this address, or its date does not exist or has not begun.
      </PageHeader>
      <p className="flex flex-wrap gap-2">
        <Link href="/" className="button button-primary">
          Current standings
        </Link>
        <Link href="/results" className="button">
          Past results
        </Link>
      </p>
    </Narrow>
  );
}

import type { ReactNode } from "react";
import { Card } from "@/components/ui/layout";
import { MoreLink } from "@/components/ui/link";
import { withQuery } from "@/components/ui/switcher";
import type { Happening } from "@/lib/standings/happenings/list";
import { HappeningList } from "./happening-list";

export const NEWS_SHOWN = 4;

/** The newest of the league's list, or of what concerns one team or participant. */
export function NewsCard({
  items,
  about = {},
}: {
  items: Happening[];
  about?: { team?: number; participant?: number };
}): ReactNode {
  if (items.length === 0) return null;
  return (
    <Card
      title="What happened"
      actions={<MoreLink href={withQuery("/feed", about)}>All news</MoreLink>}
    >
      <HappeningList items={items} />
    </Card>
  );
}

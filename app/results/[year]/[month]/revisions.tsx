import type { ReactNode } from "react";
import { Tag } from "@/components/ui/feedback";
import { Card } from "@/components/ui/layout";
import { Link } from "@/components/ui/link";
import { Pager } from "@/components/ui/pager";
import { Time } from "@/components/ui/time";
import { type Month, resultPath } from "@/lib/scoring/calendar";
import type { Revision } from "@/lib/standings/results/results";

const KINDS: Record<Revision["kind"], string> = {
  saved: "Saved",
  close: "Closed",
  correction: "Corrected",
  import: "Imported",
};

const PAGE_SIZE = 20;

interface RevisionsProps {
  month: Month;
  /** Newest first. */
  revisions: Revision[];
  shown?: Revision;
}

/** Lists the page of revisions that holds the one being shown. */
export function Revisions({ month, revisions, shown }: RevisionsProps): ReactNode {
  if (revisions.length === 0) return null;
  const number = Math.floor((shown ? revisions.indexOf(shown) : 0) / PAGE_SIZE) + 1;
  const onPage = (page: number): Revision[] =>
    revisions.slice((page - 1) * PAGE_SIZE, page * PAGE_SIZE);
  const pathOf = (revision?: number): string => `${resultPath(month)}?revision=${revision}`;
  return (
    <Card
      id="revisions"
      title="Revisions"
      hint="A correction adds a revision and keeps the old one. The race always shows the corrected points."
    >
      <ol className="space-y-2 text-sm">
        {onPage(number).map(({ revision, kind, storedAt, notes }) => (
          <li key={revision}>
            <Link href={pathOf(revision)}>Revision {revision}</Link> · {KINDS[kind]}{" "}
            <Time at={storedAt} /> {revision === shown?.revision && <Tag tone="info">Shown</Tag>}
            <span className="sub">{notes.join(" ")}</span>
          </li>
        ))}
      </ol>
      <Pager
        label="Pages of revisions"
        page={{ number, count: Math.ceil(revisions.length / PAGE_SIZE) }}
        hrefOf={(page = 1) => `${pathOf(onPage(page)[0]?.revision)}#revisions`}
      />
    </Card>
  );
}
